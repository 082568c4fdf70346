package config

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"shelftalker/lang"
)

// similarFiles lists the files in path's folder that were probably meant to be path: the same name in another letter case,
// in the plural, or with another extension such as .yml or .txt. Deliberate copies, such as site.yaml.bak, are not listed.
func similarFiles(path string) (paths []string) {
	dir, name := filepath.Split(path)
	stem := strings.TrimPrefix(strings.TrimSuffix(name, ".yaml"), ".")
	similar := regexp.MustCompile(`(?i)^\s*\.?` + regexp.QuoteMeta(stem) + `s?(\.(ya?ml|yalm|te?xt|rtf|env))*[.\s]*$`)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be listed has none to report
	proper, _ := os.Stat(path)                    // nil if it is missing
	for _, entry := range entries {
		other := dir + entry.Name()
		if similar.MatchString(entry.Name()) {
			// Skip path itself, which a case-insensitive file system or a link can show under another name.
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

// CheckFileName fails if path does not exist but a file with a similar name does, such as site.yml for site.yaml.
func CheckFileName(path string) error {
	if similar := similarFiles(path); len(similar) > 0 && !exists(path) {
		return misnamedError(similar[0], path)
	}
	return nil
}

func misnamedError(similar, path string) error {
	if exists(path) {
		return lang.Error("settings_file.ignored", "File", similar, "Name", path)
	}
	return lang.Error("settings_file.misnamed", "File", similar, "Name", filepath.Base(path))
}
