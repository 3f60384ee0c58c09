//go:build !amd64

package query

func (*probes) markWide([]byte, int, []byte) int { return 0 }
