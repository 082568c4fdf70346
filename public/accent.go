package public

import (
	"encoding/hex"
	"fmt"
	"math"
)

type colour [3]float64

// accentCSS gives the shop's colour in the nearest shades that can be read on the light page and on the dark.
func accentCSS(accent string) string {
	var c colour
	channels, _ := hex.DecodeString(accent[1:]) // checked with the settings
	for i, channel := range channels {
		c[i] = float64(channel)
	}
	// The hardest backgrounds to read on: --wash in each scheme of base.css.
	light := c.legibleOn(colour{0xef, 0xe7, 0xd7}, darker)
	dark := c.legibleOn(colour{0x2e, 0x29, 0x23}, lighter)
	return fmt.Sprintf(":root { --accent: %s; }\n@media (prefers-color-scheme: dark) { :root { --accent: %s; } }\n", light, dark)
}

// Scaling a channel keeps the hue, where mixing in white would wash it out.
func darker(channel float64) float64  { return channel * 0.97 }
func lighter(channel float64) float64 { return min(255, channel*1.015+3) }

// legibleOn shades c until it has WCAG's contrast of 4.5, with some to spare.
func (c colour) legibleOn(background colour, shade func(float64) float64) colour {
	for contrast(c, background) < 5.5 {
		for i := range c {
			c[i] = shade(c[i])
		}
	}
	return c
}

func contrast(a, b colour) float64 {
	x, y := a.luminance()+0.05, b.luminance()+0.05
	return max(x/y, y/x)
}

func (c colour) luminance() float64 {
	sum := 0.0
	for i, weight := range (colour{0.2126, 0.7152, 0.0722}) {
		if v := c[i] / 255; v <= 0.04045 {
			sum += weight * v / 12.92
		} else {
			sum += weight * math.Pow((v+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func (c colour) String() string { return fmt.Sprintf("#%02x%02x%02x", int(c[0]), int(c[1]), int(c[2])) }
