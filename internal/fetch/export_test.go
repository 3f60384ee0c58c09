package fetch

func (c *Client) Pool() *Pool { return c.pool }

// Waiters counts the callers of all shared requests.
func (c *Client) Waiters() (waiters int) {
	c.pool.mu.Lock()
	defer c.pool.mu.Unlock()
	for _, f := range c.pool.flights {
		waiters += f.waiters
	}
	return waiters
}
