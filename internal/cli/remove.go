package cli

import (
	"github.com/spf13/cobra"

	"satchel/internal/api"
)

func (p *program) removeCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "remove NAME",
		Short:   "Remove a list and its local copy",
		Long:    "Remove forgets a list and drops its copy. The source is not touched.",
		Example: "  satchel remove parts",
		Args:    oneList,
		RunE:    p.onList(api.Client.Remove, "Removed “%s”."),
	}
}
