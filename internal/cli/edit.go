package cli

import (
	"context"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"satchel/internal/api"
	"satchel/internal/library"
	"satchel/internal/list"
	"satchel/internal/query"
)

func (p *program) editCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "edit NAME",
		Short: "Change a list's name or settings",
		Long: `Edit changes the settings that you give and keeps the rest. A new address, key,
path or choice of columns is checked against the source and makes a new copy; the
old one stays readable until that is whole. --session-only drops the copy and the
history from the disk at once, and --session-only=false puts a new copy there.

A column's type decides how it is sorted, filtered and shown, and never changes a
value. TYPE is text, number, boolean, date, instant, link or json; auto goes back
to Satchel's own choice.`,
		Example: `  satchel edit parts --name "Spare parts"
  satchel edit countries --policy cache-first --max-age 7d
  satchel edit parts --type "Part number=text"
  satchel edit orders --columns "Title,Status,Assigned To"
  satchel edit orders --columns all --page-size 1000 --workers 2`,
		Args: oneList,
	}
	given := settingFlags(command)
	address := command.Flags().String("url", "", "read the list from `URL` from now on")
	types := command.Flags().StringArray("type", nil, "overrule a column's type, as `COLUMN=TYPE`; may be repeated")
	command.RunE = p.run(func(ctx context.Context, args []string) error {
		changes := given()
		changes.URL = ifGiven(command, "url", address)
		return p.edit(ctx, args[0], changes, *types)
	})
	return command
}

func (p *program) edit(ctx context.Context, name string, changes library.Changes, typeFlags []string) error {
	if reflect.ValueOf(changes).IsZero() && len(typeFlags) == 0 {
		return list.Problemf(list.Invalid, "There is nothing to change. Run “satchel edit --help” to see the settings.")
	}
	status, err := p.link.Lookup(ctx, name)
	if err != nil {
		return err
	}
	// The types are read first and saved last, so that a mistake in any flag changes nothing.
	types, err := p.withTypes(ctx, status, typeFlags)
	if err != nil {
		return err
	}
	edited, err := p.link.Edit(ctx, status.ID, changes)
	if err == nil && len(typeFlags) > 0 {
		err = p.link.SetTypes(ctx, status.ID, types)
	}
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

// withTypes returns a list's overruled types with those of --type added.
func (p *program) withTypes(ctx context.Context, status library.Status, flags []string) (map[string]list.Type, error) {
	if len(flags) == 0 {
		return status.Types, nil
	}
	page, err := p.link.Rows(ctx, status.ID, api.RowsRequest{})
	if err != nil {
		return nil, err
	}
	for _, flag := range flags {
		sign := strings.LastIndexByte(flag, '=')
		if sign < 0 {
			return nil, list.Problemf(list.Invalid, "--type %s names no type. Write it as COLUMN=TYPE, such as Zip=text.", flag)
		}
		at, err := query.FindColumn(page.Columns, strings.TrimSpace(flag[:sign]))
		if err != nil {
			return nil, err
		}
		wanted := list.Type(strings.ToLower(strings.TrimSpace(flag[sign+1:])))
		if wanted == "auto" {
			wanted = ""
		}
		if err := library.CheckType(wanted); err != nil {
			return nil, err
		}
		status.Types[page.Columns[at].ID] = wanted
	}
	return status.Types, nil
}
