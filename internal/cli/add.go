package cli

import (
	"context"

	"github.com/spf13/cobra"

	"satchel/internal/library"
	"satchel/internal/list"
)

func (p *program) addCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "add URL",
		Short: "Add a list by its address and make the first copy",
		Long: `Add recognises the source at an address, saves it and makes the first copy.
The name, the key and the column types are guessed. Nothing is saved if the
address gives no list. A copy that is interrupted resumes with "satchel refresh".

A site's address prints the site's lists. Pick from them with --list or --all.
A list whose owner has asked for no offline copies needs --allow-offline.

A list that you already have, under any of its addresses, is refreshed instead,
unless you give it another name, key, path to the rows or choice of columns.`,
		Example: `  satchel add https://example.com/odata/Products
  satchel add "https://example.com/api/parts?page=1" --name parts --key sku
  satchel add https://example.com/report.json --rows result.items
  satchel add https://example.com/sites/plant --list "Work orders" --list Assets`,
		Args: exactlyOne("the address of a list"),
	}
	var picked sitePicks
	command.Flags().StringArrayVar(&picked.titles, "list", nil, "add the site's list with this `TITLE`; may be repeated")
	command.Flags().BoolVar(&picked.all, "all", false, "add all of the site's lists")
	given := settingFlags(command)
	command.RunE = p.run(func(ctx context.Context, args []string) error {
		changes := given()
		wanted := library.NewList{URL: args[0], Settings: changes.Settings}
		if changes.Name != nil {
			wanted.Name = *changes.Name
		}
		if picked.all || len(picked.titles) > 0 {
			return p.addFromSite(ctx, wanted, picked)
		}
		err := p.add(ctx, wanted)
		if list.CauseOf(err) == library.NeedsChoice {
			return p.printChoices(ctx, wanted.URL)
		}
		return err
	})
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
	p.console.showTransient("")
	if list.CauseOf(err) == library.NeedsGoAhead {
		return list.Problemf(library.NeedsGoAhead, "%v It was not added. If you may keep a copy, add it again with --allow-offline.", err)
	}
	if err != nil {
		return err
	}
	status, err := p.followCopy(ctx, added.ID)
	if err != nil {
		return err
	}
	outcome := status.LastRefresh
	for _, known := range before.Lists {
		if known.ID == status.ID {
			return p.console.resultf("You already have this address as “%s”. %s; %s.", status.Name, outcome.Summary, library.CountRows(outcome.Rows))
		}
	}
	return p.console.resultf("Added “%s”: %s.", status.Name, library.CountRows(outcome.Rows))
}
