package admin

import (
	"context"
	"fmt"
	"image/color"
	"io"
	"strings"

	"github.com/a-h/templ"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"
)

// barcode draws a reference in Code 128, so that scanning a slip finds its order. The dash is left out, because a scanner
// that is set to another keyboard layout mistypes it.
func barcode(reference string) templ.Component {
	const quietZone = 10 // the blank modules that a scanner needs on each side
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		code, err := code128.Encode(strings.ReplaceAll(reference, "-", ""))
		if err != nil {
			return err
		}
		var bars strings.Builder
		for x := range code.Bounds().Dx() {
			if code.At(x, 0) == color.Black {
				fmt.Fprintf(&bars, "M%d 0h1v30h-1z", quietZone+x)
			}
		}
		width := code.Bounds().Dx() + 2*quietZone
		_, err = fmt.Fprintf(w, `<svg class="barcode" viewBox="0 0 %d 30" aria-hidden="true"><path d="%s"/></svg>`, width, bars.String())
		return err
	})
}

// qrCode draws an address. It has no margin of its own, so the page must leave four blank modules around it.
func qrCode(address string) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		code, err := qr.Encode(address, qr.M, qr.Auto)
		if err != nil {
			return err
		}
		size := code.Bounds().Dx()
		var runs strings.Builder
		for y := range size {
			for x := 0; x < size; x++ {
				from := x
				for x < size && code.At(x, y) == color.Black {
					x++
				}
				if x > from {
					fmt.Fprintf(&runs, "M%d %dh%dv1H%[1]dz", from, y, x-from)
				}
			}
		}
		_, err = fmt.Fprintf(w, `<svg class="qr" viewBox="0 0 %d %[1]d" aria-hidden="true"><path d="%s"/></svg>`, size, runs.String())
		return err
	})
}
