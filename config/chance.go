package config

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Chance is a probability from 0 to 1, written as a percentage.
type Chance float64

func parseChance(text string) (Chance, error) {
	number, percent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	switch {
	case err != nil || !(value >= 0):
		return 0, lang.Error("settings_value.not_chance", "Value", setting.Escaped(text))
	case value > 100:
		return 0, lang.Error("settings_value.high_chance", "Value", text)
	case !percent && value > 0 && value <= 1 && strings.Contains(number, "."):
		return 0, lang.Error("settings_value.ambiguous_chance", "Value", text, "Scaled", Chance(value).String())
	}
	return Chance(value / 100), nil
}

// UnmarshalYAML implements yaml.NodeUnmarshaler.
func (c *Chance) UnmarshalYAML(node ast.Node) error {
	return setting.DecodeScalar(node, c, parseChance)
}

func (c Chance) String() string { return fmt.Sprintf("%.4g%%", float64(c)*100) }
