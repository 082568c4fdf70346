package images

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"

	"pgregory.net/rapid"
)

func jpegSegment(marker byte, body ...byte) []byte {
	return append(binary.BigEndian.AppendUint16([]byte{0xff, marker}, uint16(len(body)+2)), body...)
}

// progressiveJPEG builds a grey picture in one scan, since Go cannot encode a progressive JPEG. sampling is 0x11 for 4:4:4
// and 0x22 for 4:2:0.
func progressiveJPEG(width, height int, sampling byte) []byte {
	return slices.Concat([]byte{0xff, 0xd8},
		jpegSegment(0xdb, append([]byte{0}, bytes.Repeat([]byte{1}, 64)...)...),
		jpegSegment(0xc2, 8, byte(height>>8), byte(height), byte(width>>8), byte(width), 3, 1, sampling, 0, 2, 0x11, 0, 3, 0x11, 0),
		jpegSegment(0xc4, append([]byte{0, 1}, make([]byte, 16)...)...),
		jpegSegment(0xda, 3, 1, 0, 2, 0, 3, 0, 0, 0, 0),
		make([]byte, (width/8+2)*(height/8+2)*3/8+1), []byte{0xff, 0xd9})
}

func TestMemoryEstimateCoversAllocations(t *testing.T) {
	area, fit := image.Rect(0, 0, 1500, 1000), image.Pt(300, 300)
	for name, data := range map[string][]byte{
		"JPEG":             encode(t, "jpeg", image.NewYCbCr(area, image.YCbCrSubsampleRatio420)),
		"progressive JPEG": progressiveJPEG(1500, 1000, 0x11),
		"PNG":              encode(t, "png", image.NewNRGBA(area)),
		"16-bit PNG":       encode(t, "png", image.NewNRGBA64(area)),
		"GIF":              encode(t, "gif", blackCornerPicture(1500, 1000, color.White)),
	} {
		f, size, err := readHeader(data, maxPixels)
		must(t, err)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err = convert(f, data, 6, fit, encodeJPEG)
		runtime.ReadMemStats(&after)
		if used, cost := int64(after.TotalAlloc-before.TotalAlloc), estimateMemory(f, data, size, fit); err != nil || used > cost || cost > 2*used+4<<20 {
			t.Errorf("%s used %d bytes, and the estimate is %d; error %v", name, used, cost, err)
		}
	}
}

func TestAPictureThatNeedsTooMuchMemoryIsRefused(t *testing.T) {
	if _, err := Prepare(bytes.NewReader(progressiveJPEG(8000, 6000, 0x11)), 100, 100); !errors.Is(err, ErrTooLarge) {
		t.Errorf("error %v", err)
	}
}

func TestAPictureWaitsForMemoryUntilItsContextEnds(t *testing.T) {
	small := progressiveJPEG(16, 16, 0x11)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		var err error
		must(t, withMemory(t.Context(), maxPictureBytes, func() {
			go func() { _, err = PrepareContext(ctx, bytes.NewReader(small), 100, 100) }()
			synctest.Wait()
			cancel()
			synctest.Wait()
		}))
		if !errors.Is(err, context.Canceled) {
			t.Errorf("error %v", err)
		}
	})
	prepare(t, small, 100, 100)
}

func TestJPEGFrameHeaderIsFoundAfterOtherSegments(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := progressiveJPEG(16, 16, 0x22)
		for _, comment := range rapid.SliceOfN(rapid.SliceOf(rapid.SampledFrom([]byte{0xff, 0xc0, 0})), 0, 3).Draw(t, "comments") {
			stray := rapid.SampledFrom([]string{"", "x", "\xff", "\xff\x00", "\xff\xd0"}).Draw(t, "stray")
			data = slices.Concat(data[:2], []byte(stray), jpegSegment(0xfe, comment...), data[2:])
		}
		_, err := jpeg.DecodeConfig(bytes.NewReader(data))
		if samples, progressive := jpegFrame(data); err != nil || samples != 1.5 || !progressive {
			t.Fatalf("got %v, %t, %v", samples, progressive, err)
		}
	})
}

func FuzzJPEGFrame(f *testing.F) {
	f.Add(progressiveJPEG(16, 16, 0x22))
	f.Fuzz(func(t *testing.T, data []byte) {
		if samples, _ := jpegFrame(data); !(samples > 0 && samples <= jpegMaxSamples) {
			t.Errorf("got %v samples", samples)
		}
	})
}

// BenchmarkEightPhotosAtOnce reports the peak resident memory of its process, so run one kind at a time. It needs Linux.
func BenchmarkEightPhotosAtOnce(b *testing.B) {
	b.Run("baseline", func(b *testing.B) {
		prepareEightAtOnce(b, encode(b, "jpeg", image.NewYCbCr(image.Rect(0, 0, 8192, 6144), image.YCbCrSubsampleRatio420)))
	})
	b.Run("progressive", func(b *testing.B) { prepareEightAtOnce(b, progressiveJPEG(8192, 6144, 0x22)) })
	b.Run("png16", func(b *testing.B) {
		prepareEightAtOnce(b, encode(b, "png", image.NewNRGBA64(image.Rect(0, 0, 6000, 4000))))
	})
}

func prepareEightAtOnce(b *testing.B, photo []byte) {
	debug.FreeOSMemory() // so that making the photo is not counted
	for b.Loop() {
		var uploads sync.WaitGroup
		for range 8 {
			uploads.Go(func() {
				if _, err := Prepare(bytes.NewReader(photo), 1600, 1600); err != nil {
					b.Error(err)
				}
			})
		}
		uploads.Wait()
	}
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		b.Skip("this system does not report peak memory")
	}
	kilobytes, err := strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]))
	must(b, err)
	b.ReportMetric(float64(kilobytes>>10), "peak-MB")
}
