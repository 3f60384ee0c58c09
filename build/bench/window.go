package main

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// rowColour is behind the word "Blocked" in a row, in the light theme, and nowhere else on the first screen.
const rowColour = "fee9e6"

// measureWindow times real windows under Xvfb, from starting the program until that colour is on the screen.
func measureWindow(r *report) error {
	return withFolder(func(dir string) error {
		csv, data := filepath.Join(dir, "parts.csv"), filepath.Join(dir, "data")
		if err := writeRows(csv, r.rows, csvLine); err != nil {
			return err
		}
		if err := satchel(data, "add", csv, "--policy", "manual"); err != nil {
			return err
		}
		screen, display, err := announce("Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp", "-noreset", "-fbdir", dir)
		if err != nil {
			return err
		}
		defer screen.stop()
		rgb, _ := hex.DecodeString(rowColour)
		// Programs leave a pixel's fourth byte as they like.
		opaque, unset := []byte{rgb[2], rgb[1], rgb[0], 0xFF}, []byte{rgb[2], rgb[1], rgb[0], 0}
		await := func(isShown bool) error {
			for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(15 * time.Millisecond) {
				pixels, err := os.ReadFile(filepath.Join(dir, "Xvfb_screen0"))
				if err != nil || isShown == (bytes.Contains(pixels, bytes.Repeat(opaque, 16)) || bytes.Contains(pixels, bytes.Repeat(unset, 16))) {
					return err
				}
			}
			return fmt.Errorf("the colour %s did not come and go on the screen", rowColour)
		}
		open := func(program string, args ...string) attempt {
			return func(int) (time.Duration, string, error) {
				window := exec.Command(program, args...)
				window.Env = []string{"DISPLAY=:" + display, "HOME=" + dir, "LANG=C.UTF-8", "DBUS_SESSION_BUS_ADDRESS=disabled:", "NO_AT_BRIDGE=1"}
				if err := window.Start(); err != nil {
					return 0, "", err
				}
				took, err := timed(func() error { return await(true) })
				(&process{Cmd: window}).stop()
				return took, "", errors.Join(err, await(false))
			}
		}
		return r.race("start to rows on the screen", 1.5,
			contender{"Satchel", open(satchelProgram, "--data", data)},
			contender{"an empty Wails window", open(filepath.Join("build", "bin", "empty"), rowColour)})
	})
}
