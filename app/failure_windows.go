package app

import (
	"bufio"
	"os"
	"strings"

	"golang.org/x/sys/windows"
)

// ShowingFailure runs the program and returns its exit status. The window's
// program has no console, so the last lines of a failure go in a message box.
func ShowingFailure(run func() int) int {
	if _, err := windows.GetFileType(windows.Stderr); err == nil {
		return run()
	}
	reader, writer, err := os.Pipe()
	if err != nil {
		return run()
	}
	os.Stderr = writer
	said := make(chan string)
	go func() { said <- lastLines(reader, 8) }()
	status := run()
	_ = writer.Close()
	if text, err := windows.UTF16PtrFromString(<-said); err == nil && status != 0 {
		_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("Satchel"), windows.MB_ICONERROR)
	}
	return status
}

func lastLines(file *os.File, most int) string {
	var lines []string
	for reader := bufio.NewReader(file); ; {
		line, err := reader.ReadString('\n')
		lines = append(lines[max(0, len(lines)-most):], line)
		if err != nil {
			return strings.TrimSpace(strings.Join(lines, ""))
		}
	}
}
