package thumbnail

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
)

func encoded(format imaging.Format) []byte {
	var out bytes.Buffer
	_ = imaging.Encode(&out, imaging.New(200, 100, color.NRGBA{200, 0, 0, 255}), format)
	return out.Bytes()
}

func TestPicturesAreShrunkTurnedAndEncodedAnew(t *testing.T) {
	jpeg := encoded(imaging.JPEG)
	turnRight := []byte("\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00")
	webp, _ := base64.StdEncoding.DecodeString("UklGRhoAAABXRUJQVlA4TA0AAAAvAAAAEAcQERGIiP4HAA==")
	for name, c := range map[string]struct {
		source        []byte
		width, height int
	}{
		"png": {append(encoded(imaging.PNG), "<script>"...), 64, 32}, "jpeg": {jpeg, 64, 32}, "gif": {encoded(imaging.GIF), 64, 32},
		"bmp": {encoded(imaging.BMP), 64, 32}, "webp": {webp, 1, 1}, "turned": {slices.Concat(jpeg[:2], turnRight, jpeg[2:]), 32, 64},
	} {
		small, err := Make(bytes.NewReader(c.source), Side(50))
		got, format, _ := image.DecodeConfig(bytes.NewReader(small))
		if err != nil || got.Width != c.width || got.Height != c.height || format != "png" && format != "jpeg" || bytes.Contains(small, []byte("<script>")) {
			t.Errorf("%s gave a %s of %d by %d, %v", name, format, got.Width, got.Height, err)
		}
	}
}

func TestWhatIsNoSafePictureIsRefused(t *testing.T) {
	huge := encoded(imaging.GIF)
	copy(huge[6:], "\xff\xff\xff\xff")
	for source, want := range map[string]string{
		string(huge): "too large", `<svg xmlns="http://www.w3.org/2000/svg"/>`: "not a whole",
		string(encoded(imaging.PNG)[:60]): "not a whole", string(encoded(imaging.TIFF)): "not a whole",
	} {
		if _, err := Make(strings.NewReader(source), 64); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.10q gave %v", source, err)
		}
	}
}
