package simulator

type digest struct{}

func (c *call) rest(string) { c.page(501, "Not implemented") }
