package admin

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"io"
	"strings"

	"shelftalker/app/book"

	"github.com/a-h/templ"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/ean"
	"github.com/boombuler/barcode/qr"
)

// barcode draws a reference in Code 128, so that scanning a slip finds its order. The dash is left out, because a scanner
// that is set to another keyboard layout mistypes it.
func barcode(reference string) templ.Component {
	return bars(code128.Encode(strings.ReplaceAll(reference, "-", "")))
}

// keyBarcode draws an ISBN or a code of the shop's own, as EAN-13.
func keyBarcode(key book.ISBN) templ.Component { return bars(ean.Encode(string(key))) }

func bars(code image.Image, err error) templ.Component {
	const quietZone = 11 // the blank modules that a scanner needs on each side
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		if err != nil {
			return err
		}
		var path strings.Builder
		for x := range code.Bounds().Dx() {
			if code.At(x, 0) == color.Black {
				fmt.Fprintf(&path, "M%d 0h1v30h-1z", quietZone+x)
			}
		}
		width := code.Bounds().Dx() + 2*quietZone
		_, err := fmt.Fprintf(w, `<svg class="barcode" viewBox="0 0 %d 30" aria-hidden="true"><path d="%s"/></svg>`, width, path.String())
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
