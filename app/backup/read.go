package backup

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
)

// eachSection reads a backup from after its header to its end. readRows must read each section's rows.
func eachSection(in *json.Decoder, counts Counts, readRows func(section) error) error {
	for {
		var s section
		if err := in.Decode(&s); err != nil {
			return damaged(err)
		}
		if s.End {
			break
		}
		if err := readRows(s); err != nil {
			return err
		}
		counts[s.Table] = s.Rows
	}
	// gzip verifies its checksum only when it is read to the end.
	if _, err := in.Token(); !errors.Is(err, io.EOF) {
		return damaged(cmp.Or(err, errors.New("there is data after the end marker")))
	}
	return nil
}

// check decodes every row of a backup as a restore would, and compares the numbers of rows with want.
func check(path string, want Counts) error {
	got, err := readAll(path, func(string, map[string]any) {})
	if err == nil && !maps.Equal(got, want) {
		err = damaged(fmt.Errorf("it has %s, and should have %s", got, want))
	}
	return err
}

// readAll passes each row of a backup to see, with the name of its table.
func readAll(path string, see func(table string, row map[string]any)) (Counts, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	_, in, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	counts := Counts{}
	return counts, eachSection(in, counts, func(s section) error {
		return eachRow(in, s, func(row map[string]any) error {
			see(s.Table, row)
			return nil
		})
	})
}

func eachRow(in *json.Decoder, s section, use func(row map[string]any) error) error {
	for range s.Rows {
		row, err := readRow(in, s.Columns)
		if err == nil {
			err = use(row)
		}
		if err != nil {
			return damaged(err)
		}
	}
	return nil
}
