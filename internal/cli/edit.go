package cli

import (
	"context"
	"reflect"

	"github.com/spf13/cobra"

	"satchel/internal/library"
	"satchel/internal/list"
)

func (p *program) editCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "edit NAME",
		Short: "Change a list's name or settings",
		Long: `Edit changes the settings that you give and keeps the rest. Any change but a new
name makes a new copy, and the old one stays readable until that is whole.
A new key, path or choice of columns is checked against the source first.`,
		Example: `  satchel edit parts --name "Spare parts"
  satchel edit orders --columns "Title,Status,Assigned To"
  satchel edit orders --columns all --page-size 1000 --workers 2`,
		Args: oneList,
	}
	given := settingFlags(command)
	command.RunE = p.run(func(ctx context.Context, args []string) error { return p.edit(ctx, args[0], given()) })
	return command
}

func (p *program) edit(ctx context.Context, name string, changes library.Changes) error {
	if reflect.ValueOf(changes).IsZero() {
		return list.Problemf(list.Invalid, "There is nothing to change. Run “satchel edit --help” to see the settings.")
	}
	status, err := p.link.Lookup(ctx, name)
	if err != nil {
		return err
	}
	edited, err := p.link.Edit(ctx, status.ID, changes)
	if err != nil {
		return err
	}
	if !edited.Recopying {
		return p.console.resultf("Saved “%s”.", edited.Name)
	}
	if status, err = p.followCopy(ctx, status.ID); err != nil {
		return err
	}
	return p.console.resultf("Saved “%s” and copied it again: %s.", status.Name, library.CountRows(status.LastRefresh.Rows))
}
