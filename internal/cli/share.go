package cli

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"satchel/internal/list"
)

func (p *program) shareCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "share",
		Short: "Pass lists and views to colleagues in a set-up file",
		Example: `  satchel share export team.json
  satchel share import team.json`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return command.Help() },
	}
	command.AddCommand(&cobra.Command{
		Use:   "export FILE [NAME...]",
		Short: "Save the set-up of all lists, or of those named",
		Long: `Export saves the lists' addresses, settings, views and ways of signing in to a
file whose name ends in .json. It holds no rows, passwords, keys or user names.`,
		Example: `  satchel share export team.json
  satchel share export parts.json parts`,
		Args: cobra.MinimumNArgs(1),
		RunE: p.run(p.exportSetup),
	}, p.importCommand())
	return command
}

func (p *program) exportSetup(ctx context.Context, args []string) error {
	if !strings.EqualFold(filepath.Ext(args[0]), ".json") {
		return list.Problemf(list.Invalid, "“%s” does not end in .json. Name the file first, such as team.json, and then any lists.", args[0])
	}
	setup, err := p.link.ExportSetup(ctx, args[1:], args[0])
	if err != nil {
		return err
	}
	return p.console.resultf("Saved %s and %s to %s.", english.Plural(setup.Lists, "list", ""), english.Plural(setup.Views, "view", ""), args[0])
}
