package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"satchel/internal/api"
	"satchel/internal/library"
)

func (p *program) restoreCommand() *cobra.Command {
	var keepNew bool
	goBack := p.onList(api.Client.Restore, "Went back to the earlier copy of “%s”. Automatic refresh is paused until you refresh it.")
	letGo := p.onList(api.Client.KeepNew, "Kept the new copy of “%s”.")
	command := &cobra.Command{
		Use:   "restore NAME",
		Short: "Go back to the copy from before a refresh removed most rows",
		Long: `When a refresh removes more than half of a list, the earlier copy is kept.
Restore goes back to it, and empties the list's history of changes. The list is
then not refreshed until you run "satchel refresh". The source is not touched.`,
		Example: `  satchel restore parts
  satchel restore parts --keep-new`,
		Args: oneList,
		RunE: func(command *cobra.Command, args []string) error {
			if keepNew {
				return letGo(command, args)
			}
			return goBack(command, args)
		},
	}
	command.Flags().BoolVar(&keepNew, "keep-new", false, "keep the new copy instead, and delete the earlier one")
	return command
}

// remarksOn returns what there is to know about a list's copy, each with the list's name.
func remarksOn(status library.Status) (remarks []string) {
	if earlier := status.Previous; earlier != nil {
		remarks = append(remarks, fmt.Sprintf("%s: A refresh removed more than half of this list. To go back to the earlier copy of %s, run: satchel restore %[1]q (or add --keep-new)",
			status.Name, library.CountRows(earlier.Rows)))
	}
	for _, notice := range status.Notices {
		remarks = append(remarks, status.Name+": "+notice)
	}
	return remarks
}
