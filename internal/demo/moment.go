package demo

import "time"

// Tick is how often the rows change.
const Tick = 10 * time.Second

const (
	turnover    = 3   // rows added, and rows removed, each tick
	passingRows = 300 // the rows at the end of the list, which come and go
	topRows     = 20  // one of these changes each tick, so that a change shows without scrolling
	otherEdits  = 4   // rows changed each tick among the rest
	scatter     = 1_000_000_007
)

// moment is the list during one tick. Lasting rows are edited in turn; after
// them, a window of passing rows slides along the IDs. Any row at any tick is
// therefore a little arithmetic, with no history to replay.
type moment struct {
	Config
	tick    int
	lasting int
}

func momentOf(config Config) moment {
	return moment{
		Config:  config,
		tick:    int(max(0, config.Now().Sub(config.Epoch)/Tick)),
		lasting: config.Rows - min(passingRows, config.Rows/2),
	}
}

func (m moment) lastID() int {
	if m.lasting == m.Rows {
		return m.Rows
	}
	return m.Rows + turnover*m.tick
}

func (m moment) idAfter(id int) int {
	if id < m.lasting {
		return id + 1
	}
	return max(id, m.lasting+turnover*m.tick) + 1
}

// history returns how often a row has been edited, and the tick in which it was last written, or 0.
func (m moment) history(id int) (edits, tick int) {
	if id > m.lasting {
		return 0, (max(0, id-m.Rows) + turnover - 1) / turnover
	}
	group, perTick := min(topRows, m.lasting), 1
	if id > topRows {
		group, perTick = m.lasting-topRows, otherEdits
	}
	turn := id * scatter % group // a prime factor gives each row of the group its own turn
	edits = (m.tick*perTick + group - 1 - turn) / group
	if edits == 0 {
		return 0, 0
	}
	return edits, ((edits-1)*group+turn)/perTick + 1
}
