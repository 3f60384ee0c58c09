package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"satchel/internal/library"
)

func (p *program) settingsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "settings",
		Short: "Show or change the defaults for refreshing, and work offline",
		Long: `Settings changes what you give, and prints what is then in force. The policy,
max-age and interval hold for every list that has none of its own.

  local-first    show the copy at once; the window refreshes behind it
  network-first  wait up to 3 seconds for a refresh, then use the copy
  cache-first    make no request until the copy is older than max-age
  manual         refresh only when asked

While you work offline, no request at all is sent. That is remembered.

--json prints {"policy","maxAge","every","workOffline"}.`,
		Example: `  satchel settings
  satchel settings --policy cache-first --max-age 2h
  satchel settings --offline
  satchel settings --offline=false`,
		Args: cobra.NoArgs,
	}
	command.Flags().SortFlags = false
	timing := timingFlags(command)
	offline := command.Flags().Bool("offline", false, "work offline; --offline=false ends it")
	asJSON := command.Flags().Bool("json", false, "print the settings as JSON")
	command.RunE = p.run(func(ctx context.Context, _ []string) error {
		inForce, err := p.link.Preferences(ctx)
		changes := library.PreferenceChanges{Timing: timing(), WorkOffline: ifGiven(command, "offline", offline)}
		if err == nil && changes != (library.PreferenceChanges{}) {
			inForce, err = p.link.SetPreferences(ctx, changes)
		}
		if err != nil {
			return err
		}
		if *asJSON {
			return p.console.resultJSON(inForce)
		}
		for _, line := range []string{"policy   " + inForce.Policy, "max-age  " + inForce.MaxAge, "every    " + inForce.Every, fmt.Sprint("offline  ", inForce.WorkOffline)} {
			if err := p.console.resultf("%s", line); err != nil {
				return err
			}
		}
		return nil
	})
	return command
}
