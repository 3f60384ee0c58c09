package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"

	"github.com/disintegration/imaging"
)

func (p *project) icon() (image.Image, error) { return imaging.Open(p.path("build/appicon.png")) }

func iconPNG(icon image.Image, size int) ([]byte, error) {
	var encoded bytes.Buffer
	err := png.Encode(&encoded, imaging.Resize(icon, size, size, imaging.Lanczos))
	return encoded.Bytes(), err
}

// installerPicture stands beside the installer's first and last pages, at twice the size so that it stays sharp.
func installerPicture(icon image.Image) image.Image {
	const width, height, iconSize = 2 * 164, 2 * 314, 192
	ground := imaging.New(width, height, color.NRGBA{0xED, 0xF0, 0xFE, 0xFF})
	return imaging.Overlay(ground, imaging.Resize(icon, iconSize, iconSize, imaging.Lanczos), image.Pt((width-iconSize)/2, 72), 1)
}

// appleIcon returns an .icns file: tagged pictures inside one more tag.
func appleIcon(icon image.Image) ([]byte, error) {
	tagged := func(tag string, content []byte) []byte {
		return append(binary.BigEndian.AppendUint32([]byte(tag), uint32(8+len(content))), content...)
	}
	var pictures []byte
	for _, kind := range []struct {
		tag  string
		size int
	}{{"ic11", 32}, {"ic12", 64}, {"ic07", 128}, {"ic08", 256}, {"ic09", 512}, {"ic10", 1024}} {
		picture, err := iconPNG(icon, kind.size)
		if err != nil {
			return nil, err
		}
		pictures = append(pictures, tagged(kind.tag, picture)...)
	}
	return tagged("icns", pictures), nil
}
