//go:build desktop || dev

package app

import (
	_ "embed"
	"os"
	"path/filepath"
	"runtime"

	"github.com/wailsapp/wails/v2/pkg/options"
	"github.com/wailsapp/wails/v2/pkg/options/linux"
	"github.com/wailsapp/wails/v2/pkg/options/mac"
	"github.com/wailsapp/wails/v2/pkg/options/windows"
)

//go:embed icon.png
var icon []byte

// adaptToPlatform sets what differs between systems. Wails reads only the part for the one it runs on.
func adaptToPlatform(settings *options.App, dataDir string) {
	// Never is also what Wails chooses unasked. Setting up the GPU delays the first rows.
	settings.Linux = &linux.Options{Icon: icon, ProgramName: "satchel", WebviewGpuPolicy: linux.WebviewGpuPolicyNever}
	settings.Mac = &mac.Options{About: &mac.AboutInfo{Title: title, Message: "Your lists, with or without a network.", Icon: icon}}
	settings.Windows = &windows.Options{WebviewUserDataPath: filepath.Join(dataDir, "webview")}

	if runtime.GOOS != "linux" {
		return
	}
	// The desktop's own colour shows until the page does, so a dark theme has no white flash.
	settings.BackgroundColour.A = 0

	// WebKitGTK's usual renderer probes the GPU all the same, which takes a tenth of the
	// start, and with NVIDIA's driver it leaves the window blank.
	const setting = "WEBKIT_DISABLE_DMABUF_RENDERER"
	if _, chosen := os.LookupEnv(setting); !chosen {
		_ = os.Setenv(setting, "1") // fails only on a malformed name
	}
}
