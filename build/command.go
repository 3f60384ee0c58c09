package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
)

// say reports on stderr, which leaves stdout to Satchel's own results.
func say(format string, args ...any) {
	fmt.Fprintf(os.Stderr, format+"\n", args...)
}

// command prepares a program whose output the person sees.
func command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Stdout, cmd.Stderr = os.Stderr, os.Stderr
	return cmd
}

func withEnv(cmd *exec.Cmd, settings ...string) *exec.Cmd {
	cmd.Env = append(cmd.Environ(), settings...)
	return cmd
}

func execute(cmd *exec.Cmd) error {
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("`%s` failed: %w.", strings.Join(cmd.Args, " "), err)
	}
	return nil
}

func onPath(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil
}

func succeeds(name string, args ...string) bool {
	return exec.Command(name, args...).Run() == nil
}

// handOver gives the terminal, and its signals, to the program.
func handOver(binary string, args []string) error {
	if runtime.GOOS != "windows" {
		return syscall.Exec(binary, append([]string{binary}, args...), os.Environ())
	}
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // Ctrl+C reaches the program too; wait for it to end
	cmd := command(binary, args...)
	cmd.Stdin, cmd.Stdout = os.Stdin, os.Stdout
	return execute(cmd)
}

// output runs a command and returns its stdout.
func output(cmd *exec.Cmd) ([]byte, error) {
	var out bytes.Buffer
	cmd.Stdout = &out
	err := execute(cmd)
	return out.Bytes(), err
}
