package seeders

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"math/rand/v2"

	"shelftalker/app/markdown"
)

const pictureWidth, pictureHeight = 1340, 440

// shelfPicture draws a shelf of books, so that the demo has a picture which is nobody's photograph.
func shelfPicture() ([]byte, error) {
	canvas := image.NewRGBA(image.Rect(0, 0, pictureWidth, pictureHeight))
	fill := func(area image.Rectangle, rgb uint32) {
		draw.Draw(canvas, area, image.NewUniform(color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 0xff}), image.Point{}, draw.Src)
	}
	const wall, wood, gilt, shelfTop, margin = 0x22303c, 0x9a7348, 0xe3c98a, 390, 60
	spines := []uint32{0x8c2f1b, 0x2f5d50, 0xc9952f, 0x54708c, 0xd9cdb4, 0x6b3a52, 0xb5562f}
	fill(canvas.Bounds(), wall)
	fill(image.Rect(0, shelfTop, pictureWidth, shelfTop+26), wood)
	random := rand.New(rand.NewPCG(3, 4))
	for i, x := 0, margin; x < pictureWidth-2*margin; i += 1 + random.IntN(3) {
		width, top := 34+random.IntN(44), 60+random.IntN(100)
		fill(image.Rect(x, top, x+width, shelfTop), spines[i%len(spines)])
		for _, y := range []int{top + 22, top + 32, shelfTop - 34} {
			fill(image.Rect(x, y, x+width, y+4), gilt)
		}
		fill(image.Rect(x+9, top+62, x+width-9, top+110+random.IntN(30)), wall)
		x += width + 4
	}
	var file bytes.Buffer
	err := jpeg.Encode(&file, canvas, &jpeg.Options{Quality: 85})
	return file.Bytes(), err
}

// savePicture stores the shelfPicture, and returns its Markdown.
func (s *seeder) savePicture(ctx context.Context) (string, error) {
	file, err := shelfPicture()
	if err != nil {
		return "", err
	}
	id, err := s.store.SaveImage(ctx, file)
	return markdown.Picture("/images/"+id+".jpg", "A drawing of a long shelf of old books", pictureWidth, pictureHeight), err
}
