package simulator

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"strconv"
)

// SamplePictures is the number of different photos that the sample's parts have.
const SamplePictures = 5

func samplePictureName(n int) string { return "part-" + strconv.Itoa(n%SamplePictures+1) + ".png" }

// SamplePicture returns a PNG of 96 by 72 pixels: a ring, whose colour and hole depend on n.
func SamplePicture(n int) []byte {
	n %= SamplePictures
	ink := []color.RGBA{{37, 99, 235, 255}, {217, 119, 6, 255}, {5, 150, 105, 255}, {190, 24, 93, 255}, {71, 85, 105, 255}}[n]
	picture := image.NewPaletted(image.Rect(0, 0, 96, 72), color.Palette{color.RGBA{241, 245, 249, 255}, ink})
	for i := range picture.Pix {
		x, y, hole := i%96-48, i/96-36, 6+3*n
		if distance := x*x + y*y; distance > hole*hole && distance < 28*28 {
			picture.Pix[i] = 1
		}
	}
	var out bytes.Buffer
	_ = png.Encode(&out, picture) // A buffer takes all that it is given.
	return out.Bytes()
}
