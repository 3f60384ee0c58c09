package library

import (
	"cmp"
	"context"
	"sync"
	"time"

	"satchel/internal/demo"
	"satchel/internal/list"
	"satchel/internal/refresh"
	"satchel/internal/source/protocols"
)

// The number of rows that the demo has unless asked otherwise, and the most it can have.
const (
	DemoRows     = 100_000
	MostDemoRows = 10_000_000
)

const (
	// demoAddress stands in the settings for the real one, whose port differs on each run.
	demoAddress = "http://demo.satchel.invalid/"
	demoSeed    = 1
)

// demoSettings makes the demo serve the same list after a restart.
type demoSettings struct {
	Rows  int       `json:"rows"`
	Seed  uint64    `json:"seed"`
	Epoch time.Time `json:"epoch"`
}

// AddDemo adds the demo list and starts copying it, or returns the one that is there. rows may be 0.
// The window next opens at it.
func (l *Library) AddDemo(ctx context.Context, rows int) (Status, error) {
	if rows < 0 || rows > MostDemoRows {
		return Status{}, list.Problemf(list.Invalid, "The demo can have from 1 to %s. Choose a number in that range.", CountRows(MostDemoRows))
	}
	ctx, done, err := l.begin(ctx)
	if err != nil {
		return Status{}, err
	}
	defer done()
	l.demo.adding.Lock()
	defer l.demo.adding.Unlock()
	if e := l.demoEntry(); e != nil {
		l.places.open(e.id)
		return l.status(e), nil
	}
	e, err := l.saveDemo(ctx, demoSettings{Rows: cmp.Or(rows, DemoRows), Seed: demoSeed, Epoch: l.now().UTC()})
	if err != nil {
		_ = l.demo.stop() // The first failure is the one to report.
		return Status{}, err
	}
	l.places.open(e.id)
	return l.refresh(ctx, e, RefreshOptions{})
}

func (l *Library) saveDemo(ctx context.Context, settings demoSettings) (*entry, error) {
	address, err := l.demo.address(settings, l.now)
	if err != nil {
		return nil, err
	}
	recognition, err := protocols.Recognise(ctx, l.pool, list.Definition{URL: address})
	if err != nil {
		return nil, err
	}
	saved := savedList{Definition: recognition.Definition, Demo: &settings}
	saved.Name, saved.URL = demo.Name, demoAddress
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.insert(saved)
}

// ConnectDemo flips the demo's connection switch and refreshes the list, so that the effect shows at once.
func (l *Library) ConnectDemo(ctx context.Context, connected bool) error {
	e := l.demoEntry()
	if e == nil {
		return list.Problemf(list.NotFound, "The demo is not among your lists. Add it first.")
	}
	return l.withList(ctx, e.id, func(_ context.Context, e *entry) error {
		// A refresh from before the flip would report the old position.
		l.halt(e, context.Canceled)
		l.demo.connect(connected)
		_, err := l.startOrJoin(e, false, refresh.Asked)
		return err
	})
}

func (l *Library) demoEntry() *entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, e := range l.entries {
		if e.Demo != nil {
			return e
		}
	}
	return nil
}

// demoServer starts the demo's source when it is first needed.
type demoServer struct {
	// adding makes two requests for the demo add one list.
	adding sync.Mutex

	mu     sync.Mutex
	server *demo.Server
	cut    bool
}

func (d *demoServer) address(settings demoSettings, now func() time.Time) (string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.server == nil {
		server, err := demo.Start(demo.Config{Rows: settings.Rows, Seed: settings.Seed, Epoch: settings.Epoch, Now: now})
		if err != nil {
			return "", err
		}
		server.SetConnected(!d.cut)
		d.server = server
	}
	return d.server.URL(), nil
}

func (d *demoServer) connect(connected bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.cut = !connected
	if d.server != nil {
		d.server.SetConnected(connected)
	}
}

func (d *demoServer) connected() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return !d.cut
}

func (d *demoServer) stop() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	server := d.server
	d.server, d.cut = nil, false
	if server == nil {
		return nil
	}
	return server.Close()
}
