package config

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"shelftalker/lang"
)

// nearNames lists the files beside path that were probably meant to be it: the same name in another letter case,
// in the plural, or with the ending that an editor gave it. A copy such as site.yaml.bak or .env.example is not one.
func nearNames(path string) (paths []string) {
	dir, name := filepath.Split(path)
	stem := strings.TrimPrefix(strings.TrimSuffix(name, ".yaml"), ".")
	near := regexp.MustCompile(`(?i)^\s*\.?` + regexp.QuoteMeta(stem) + `s?(\.(ya?ml|yalm|te?xt|rtf|env))*[.\s]*$`)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be listed has none to report
	proper, _ := os.Stat(path)                    // nil if it is missing
	for _, entry := range entries {
		if other := dir + entry.Name(); near.MatchString(entry.Name()) {
			// It is the same file where names ignore letter case, or through a link.
			if info, err := os.Stat(other); err == nil && info.Mode().IsRegular() && !os.SameFile(info, proper) {
				paths = append(paths, other)
			}
		}
	}
	return paths
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// CheckFileName fails if there is no settings file at path, but there is one under a near name such as site.yml.
func CheckFileName(path string) error {
	if near := nearNames(path); len(near) > 0 && !exists(path) {
		return misnamed(near[0], path)
	}
	return nil
}

func misnamed(near, path string) error {
	if exists(path) {
		return lang.Error("settings_file.ignored", "File", near, "Name", path)
	}
	return lang.Error("settings_file.misnamed", "File", near, "Name", filepath.Base(path))
}
