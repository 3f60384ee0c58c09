package cli

import (
	"github.com/spf13/cobra"

	"satchel/internal/version"
)

func (p *program) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print which release of Satchel this is",
		Example: "  satchel version",
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return p.console.resultf("%s", version.String()) },
	}
}
