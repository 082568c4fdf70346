// Package config reads the settings: site.yaml, cache.yaml and supplier.yaml, and the environment with its .env file. The
// files of those names in this folder are the defaults, and explain each key.
//
// Start at Load (settings.go) and LoadEnv (env.go). The YAML files are typed by booksellers, so decode (yaml.go) forgives
// common mistakes. It works in four steps: normalise rewrites the text as strict YAML, the library parses that, coerce
// converts each value to its field's type, and the struct's validate method checks the result.
package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"time"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"

	"shelftalker/internal/setting"
	"shelftalker/lang"
)

// Cache is cache.yaml, which explains each key.
type Cache struct {
	Policy      Policy      `yaml:"policy" default:"probability" choices:"probability,ttl,adaptive,budget"`
	Mode        Mode        `yaml:"mode" default:"background" choices:"background,blocking"`
	MaxWait     Duration    `yaml:"max_wait" default:"2s"`
	ExpireAfter Duration    `yaml:"expire_after"`
	SweepAfter  Duration    `yaml:"sweep_after"`
	PollChanges Duration    `yaml:"poll_changes" range:"100ms..7d" is:"optional"`
	FillBatches bool        `yaml:"fill_batches"`
	Probability Probability `yaml:"probability"`
	TTL         TTL         `yaml:"ttl"`
	Adaptive    Adaptive    `yaml:"adaptive"`
	Budget      Budget      `yaml:"budget"`
}

// Policy names a way of choosing the books to refresh.
type Policy string

// The policies.
const (
	ByProbability Policy = "probability"
	ByTTL         Policy = "ttl"
	ByAdaptive    Policy = "adaptive"
	ByBudget      Policy = "budget"
)

// Mode says whether a page waits for the refreshes that it starts.
type Mode string

// The modes.
const (
	Background Mode = "background"
	Blocking   Mode = "blocking"
)

// Probability holds the settings of the probability policy. The steps are in order of increasing age.
type Probability struct {
	Steps []Step `yaml:"steps"`
	// Each of these, if it has any steps, replaces Steps for some books.
	LowStock []Step `yaml:"low_stock"` // those with one to three copies
	SoldOut  []Step `yaml:"sold_out"`
}

// Step is the chance that a page view refreshes a book that was last checked more than After ago.
type Step struct {
	After  Duration `yaml:"after"`
	Chance Chance   `yaml:"chance"`
}

// TTL holds the settings of the ttl (time to live) policy.
type TTL struct {
	RefreshAfter Duration `yaml:"refresh_after" default:"3d"`
}

// Adaptive holds the settings of the adaptive policy.
type Adaptive struct {
	CostRatio       float64  `yaml:"cost_ratio" default:"0.1" range:"0.001..100"`
	MinObservations int      `yaml:"min_observations" default:"8" range:"1..50"`
	MinAge          Duration `yaml:"min_age" default:"2h"`
	MaxAge          Duration `yaml:"max_age" default:"30d"`
}

// Budget holds the settings of the budget policy.
type Budget struct {
	CallsPerDay int `yaml:"calls_per_day" default:"500" range:"1..10000000"`
}

// DefaultCache returns the values used for keys that cache.yaml leaves out.
func DefaultCache() Cache {
	var cache Cache
	setting.SetDefaults(&cache)
	cache.Probability.Steps = []Step{{Duration(Day), 0.2}, {Duration(3 * Day), 0.4}, {Duration(10 * Day), 0.7}}
	return cache
}

// FillsBatches reports whether the free places in a batch call go to other books. The budget policy always fills them.
func (c *Cache) FillsBatches() bool { return c.FillBatches || c.Policy == ByBudget }

// LoadCache reads cache.yaml in dir.
func LoadCache(dir string) (Cache, error) {
	settings := DefaultCache()
	err := load(filepath.Join(dir, "cache.yaml"), &settings)
	return settings, err
}

const (
	maxWaitLimit = Duration(30 * time.Second)
	maxSteps     = 50
)

func (c *Cache) validate() error {
	if err := setting.Check(c, setting.Of(c)); err != nil {
		return err
	}
	switch {
	case c.MaxWait > maxWaitLimit:
		return setting.KeyError("max_wait", lang.M("settings_value.max_wait", "Limit", maxWaitLimit))
	case c.Policy == ByTTL && c.ExpireAfter != 0 && c.ExpireAfter < c.TTL.RefreshAfter:
		return setting.KeyError("expire_after", lang.M("settings_value.early_expiry", "Expiry", c.ExpireAfter, "Refresh", c.TTL.RefreshAfter))
	case c.Adaptive.MinAge > c.Adaptive.MaxAge:
		return setting.KeyError("adaptive.min_age", lang.M("settings_value.min_age", "Min", c.Adaptive.MinAge, "Max", c.Adaptive.MaxAge))
	}
	return c.Probability.validate()
}

func (p Probability) validate() error {
	if len(p.Steps) == 0 {
		return setting.KeyError("probability.steps", lang.M("settings_value.step_count", "Key", "probability.steps", "Limit", maxSteps))
	}
	return cmp.Or(
		validateSteps("probability.steps", p.Steps),
		validateSteps("probability.low_stock", p.LowStock),
		validateSteps("probability.sold_out", p.SoldOut),
	)
}

func validateSteps(list string, steps []Step) error {
	if len(steps) > maxSteps {
		return setting.KeyError(list, lang.M("settings_value.step_count", "Key", list, "Limit", maxSteps))
	}
	for i := 1; i < len(steps); i++ {
		if steps[i].After <= steps[i-1].After {
			key := fmt.Sprintf("%s[%d].after", list, i)
			return setting.KeyError(key, lang.M("settings_value.step_order", "Key", key, "Age", steps[i].After.Message(), "Previous", steps[i-1].After.Message()))
		}
	}
	return nil
}

// UnmarshalYAML requires both keys, because a missing one would silently be zero.
func (s *Step) UnmarshalYAML(node ast.Node) error {
	var written struct {
		After  *Duration `yaml:"after"`
		Chance *Chance   `yaml:"chance"`
	}
	if err := yaml.NodeToValue(node, &written, yaml.DisallowUnknownField()); err != nil {
		return err
	}
	if written.After == nil || written.Chance == nil {
		return setting.LineError(node.GetToken().Position.Line, lang.M("settings_value.incomplete_step"))
	}
	*s = Step{*written.After, *written.Chance}
	return nil
}
