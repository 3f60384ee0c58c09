package main

import "os"

// bench builds the real program and fetches the peers, then runs the benchmarks.
func (p *project) bench(args []string) error {
	if err := provide([]need{node, toolkit, browser(), program("sqlite3", "sqlite3"), program("Xvfb", "xvfb")}); err != nil {
		return err
	}
	if _, err := p.buildDesktop(); err != nil {
		return err
	}
	if err := execute(p.command("go", "build", "-tags", windowTags, "-o", p.path("build/bin/"+executable("empty")), "./app/empty")); err != nil {
		return err
	}
	if err := execute(p.npm("ci", "--prefix", "bench", "--no-audit", "--no-fund")); err != nil {
		return err
	}
	bench := p.command("go", append([]string{"run", "./build/bench"}, args...)...)
	bench.Stdout = os.Stdout
	return execute(bench)
}
