package simulator

func (c *call) soap(string, bool) { c.page(501, "Not implemented") }
