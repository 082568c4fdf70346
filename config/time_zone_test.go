package config

import (
	"archive/zip"
	"go/build"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryTimeZoneIsFoundInAnyLetterCase(t *testing.T) {
	zones, err := zip.OpenReader(filepath.Join(build.Default.GOROOT, "lib", "time", "zoneinfo.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer zones.Close()
	for _, zone := range zones.File {
		for _, typed := range []string{strings.ToLower(zone.Name), strings.ToUpper(zone.Name)} {
			if _, name, err := loadZone(typed); err != nil || !strings.EqualFold(name, zone.Name) {
				t.Errorf("%s gives %q, %v", typed, name, err)
			}
		}
	}
}
