package cli

import (
	"context"

	"github.com/spf13/cobra"

	"satchel/internal/api"
)

func (p *program) clearCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "clear NAME",
		Short: "Drop a list's local copy, and keep the list",
		Long: `Clear drops a list's rows from this computer and keeps its address, so that
"satchel refresh" can copy it again. The source is not touched.`,
		Example: "  satchel clear parts",
		Args:    oneList,
		RunE:    p.onList(api.Client.Clear, "Cleared the copy of “%s”."),
	}
}

// onList runs an action on the list that the one argument names, and confirms it.
func (p *program) onList(action func(api.Client, context.Context, string) error, confirmation string) func(*cobra.Command, []string) error {
	return p.run(func(ctx context.Context, args []string) error {
		status, err := p.link.Lookup(ctx, args[0])
		if err != nil {
			return err
		}
		if err := action(p.link.Client, ctx, status.ID); err != nil {
			return err
		}
		return p.console.resultf(confirmation, status.Name)
	})
}
