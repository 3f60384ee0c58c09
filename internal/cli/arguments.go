package cli

import (
	"fmt"

	"github.com/spf13/cobra"
)

// exactlyOne accepts a single argument, and says what is missing or why there may be too many.
func exactlyOne(what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch len(args) {
		case 0:
			return fmt.Errorf("%s needs %s.", command.Name(), what)
		case 1:
			return nil
		default:
			return fmt.Errorf("%s takes only %s. Put quotes around anything that has spaces.", command.Name(), what)
		}
	}
}

var oneList = exactlyOne("the name of a list")

func ifGiven[T any](command *cobra.Command, flag string, value *T) *T {
	if command.Flags().Changed(flag) {
		return value
	}
	return nil
}
