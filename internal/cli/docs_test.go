package cli

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md from the help")

const referencePath = "../../docs/commands.md"

func everyCommand(root *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{root}
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			all = append(all, everyCommand(command)...)
		}
	}
	return all
}

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	for _, command := range everyCommand(new(program).rootCommand()) {
		isShown := false
		for line := range strings.Lines(command.Example) {
			found, err := parse(argumentsOf(line))
			if err != nil {
				t.Errorf("%s: %v", line, err)
			}
			isShown = isShown || strings.HasPrefix(found.CommandPath(), command.CommandPath())
		}
		if !isShown {
			t.Errorf("%s has no example of itself", command.CommandPath())
		}
	}
}

func TestTheReferenceMatchesTheHelp(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Commands\n\nThis page is the output of `--help`. To rewrite it, run `go test ./internal/cli -run Reference -update`.\n")
	root := new(program).rootCommand()
	root.SetOut(&page)
	for _, command := range everyCommand(root) {
		fmt.Fprintf(&page, "\n## %s\n\n```text\n", command.CommandPath())
		root.SetArgs(append(strings.Fields(command.CommandPath())[1:], "--help"))
		if err := root.Execute(); err != nil {
			t.Fatal(err)
		}
		page.WriteString("```\n")
	}
	if *update {
		if err := os.WriteFile(referencePath, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	saved, err := os.ReadFile(referencePath)
	if err != nil || strings.ReplaceAll(string(saved), "\r\n", "\n") != page.String() {
		t.Errorf("docs/commands.md is out of date (%v); run this test with -update", err)
	}
}
