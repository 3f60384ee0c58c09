package cli

import (
	"context"

	"satchel/internal/api"
	"satchel/internal/shell"
)

// show opens the window, raises the one that is open, or failing both serves to a browser.
func (p *program) show(ctx context.Context) error {
	switch {
	case p.Window == nil:
		p.console.notef("This build of Satchel has no window, so it serves to a browser instead.")
	case !shell.HasDisplay():
		p.console.notef("There is no display for a window, so Satchel serves to a browser instead.")
	default:
		return p.openWindow(ctx)
	}
	return p.serve(ctx, api.DefaultListen)
}

func (p *program) openWindow(ctx context.Context) error {
	raise, err := p.link.ClaimWindow(ctx)
	if err != nil {
		return err
	}
	if raise == nil {
		p.console.notef("Satchel is already open; its window was brought to the front.")
		return nil
	}
	defer p.link.WithdrawWindow()
	defer p.link.KeepFresh(ctx)()
	window := p.link.ForWindow(ctx)
	defer window.Close()
	return p.Window(ctx, shell.Options{DataDir: p.dir, Assets: p.Assets, API: window.Handler, Raise: raise})
}
