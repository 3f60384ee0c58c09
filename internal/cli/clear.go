package cli

import (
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
