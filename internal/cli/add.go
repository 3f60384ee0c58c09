package cli

import (
	"context"

	"github.com/spf13/cobra"

	"satchel/internal/library"
)

func (p *program) addCommand() *cobra.Command {
	var wanted library.NewList
	command := &cobra.Command{
		Use:   "add URL",
		Short: "Add a list by its address and make the first copy",
		Long: `Add recognises the source at an address, saves it and makes the first copy.
The name, the key and the column types are guessed. Nothing is saved if the
address gives no list. A copy that is interrupted resumes with "satchel refresh".

An address that you already have is refreshed instead, unless you give it
another name, key or path to the rows.`,
		Example: `  satchel add https://example.com/odata/Products
  satchel add "https://example.com/api/parts?page=1" --name parts --key sku
  satchel add https://example.com/report.json --rows result.items`,
		Args: exactlyOne("the address of a list"),
		RunE: p.run(func(ctx context.Context, args []string) error {
			wanted.URL = args[0]
			return p.add(ctx, wanted)
		}),
	}
	flags := command.Flags()
	flags.StringVar(&wanted.Name, "name", "", "call the list `NAME`")
	flags.StringArrayVar(&wanted.Key, "key", nil, "the `COLUMN` that identifies a row; repeat it for a key of several")
	flags.StringVar(&wanted.RowsPath, "rows", "", "the `PATH` to the rows inside the JSON, such as result.items")
	return command
}

func (p *program) add(ctx context.Context, wanted library.NewList) error {
	before, err := p.link.Overview(ctx, 0)
	if err != nil {
		return err
	}
	if terminalWidth(p.console.err) > 0 {
		p.console.showTransient("Looking at the address…")
	}
	added, err := p.link.Add(ctx, wanted)
	if err != nil {
		return err
	}
	status, err := p.follow(ctx, added.ID, true, func() (library.Status, error) {
		status, err := p.link.Wait(ctx, added.ID)
		if err == nil && status.LastRefresh == nil {
			// The process that began the copy has exited, so it is resumed here.
			return p.link.Refresh(ctx, added.ID, library.RefreshOptions{Wait: true})
		}
		return status, err
	})
	if err != nil {
		return err
	}
	p.warn(status)
	outcome := status.LastRefresh
	if outcome.Problem != nil {
		p.console.notef("The list is saved. To go on, run: satchel refresh %q", status.Name)
		return refreshExitStatus(outcome.Problem.Cause)
	}
	for _, known := range before.Lists {
		if known.ID == status.ID {
			return p.console.resultf("You already have this address as “%s”. %s; %s.", status.Name, outcome.Summary, library.CountRows(outcome.Rows))
		}
	}
	return p.console.resultf("Added “%s”: %s.", status.Name, library.CountRows(outcome.Rows))
}
