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

	"shelftalker/lang"
)

// Cache is cache.yaml, which explains each key.
type Cache struct {
	Policy      Policy      `yaml:"policy"`
	Mode        Mode        `yaml:"mode"`
	MaxWait     Duration    `yaml:"max_wait"`
	ExpireAfter Duration    `yaml:"expire_after"`
	SweepAfter  Duration    `yaml:"sweep_after"`
	PollChanges Duration    `yaml:"poll_changes"`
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
}

// Step is the chance that a page view refreshes a book that was last checked more than After ago.
type Step struct {
	After  Duration `yaml:"after"`
	Chance Chance   `yaml:"chance"`
}

// TTL holds the settings of the ttl (time to live) policy.
type TTL struct {
	RefreshAfter Duration `yaml:"refresh_after"`
}

// Adaptive holds the settings of the adaptive policy.
type Adaptive struct {
	CostRatio       float64  `yaml:"cost_ratio"`
	MinObservations int      `yaml:"min_observations"`
	MinAge          Duration `yaml:"min_age"`
	MaxAge          Duration `yaml:"max_age"`
}

// Budget holds the settings of the budget policy.
type Budget struct {
	CallsPerDay int `yaml:"calls_per_day"`
}

// DefaultCache returns the values used for keys that cache.yaml leaves out.
func DefaultCache() Cache {
	return Cache{
		Policy:      ByProbability,
		Mode:        Background,
		MaxWait:     Duration(2 * time.Second),
		Probability: Probability{Steps: []Step{{Duration(Day), 0.2}, {Duration(3 * Day), 0.4}, {Duration(10 * Day), 0.7}}},
		TTL:         TTL{RefreshAfter: Duration(3 * Day)},
		Adaptive:    Adaptive{CostRatio: 0.1, MinObservations: 8, MinAge: Duration(2 * time.Hour), MaxAge: Duration(30 * Day)},
		Budget:      Budget{CallsPerDay: 500},
	}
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
	minPoll      = Duration(100 * time.Millisecond)
	maxPoll      = Duration(7 * Day)
)

func (c *Cache) validate() error {
	switch {
	case c.MaxWait > maxWaitLimit:
		return keyError("max_wait", lang.M("settings_value.max_wait", "Limit", maxWaitLimit))
	case c.PollChanges != 0 && (c.PollChanges < minPoll || c.PollChanges > maxPoll):
		return rangeError("poll_changes", minPoll.String(), maxPoll.String())
	case c.Policy == ByTTL && c.ExpireAfter != 0 && c.ExpireAfter < c.TTL.RefreshAfter:
		return keyError("expire_after", lang.M("settings_value.early_expiry", "Expiry", c.ExpireAfter, "Refresh", c.TTL.RefreshAfter))
	case !(c.Adaptive.CostRatio >= 0.001 && c.Adaptive.CostRatio <= 100):
		return rangeError("adaptive.cost_ratio", "0.001", "100")
	case c.Adaptive.MinObservations < 1 || c.Adaptive.MinObservations > 50:
		return rangeError("adaptive.min_observations", "1", "50")
	case c.Adaptive.MinAge > c.Adaptive.MaxAge:
		return keyError("adaptive.min_age", lang.M("settings_value.min_age", "Min", c.Adaptive.MinAge, "Max", c.Adaptive.MaxAge))
	case c.Budget.CallsPerDay < 1 || c.Budget.CallsPerDay > 10_000_000:
		return rangeError("budget.calls_per_day", "1", "10000000")
	}
	return cmp.Or(
		oneOf("policy", c.Policy, ByProbability, ByTTL, ByAdaptive, ByBudget),
		oneOf("mode", c.Mode, Background, Blocking),
		c.Probability.validate(),
	)
}

func (p Probability) validate() error {
	if len(p.Steps) == 0 || len(p.Steps) > maxSteps {
		return keyError("probability.steps", lang.M("settings_value.step_count", "Limit", maxSteps))
	}
	for i := 1; i < len(p.Steps); i++ {
		if p.Steps[i].After <= p.Steps[i-1].After {
			key := fmt.Sprintf("probability.steps[%d].after", i)
			return keyError(key, lang.M("settings_value.step_order", "Key", key, "Age", p.Steps[i].After.Message(), "Previous", p.Steps[i-1].After.Message()))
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
		return lineError(node.GetToken().Position.Line, lang.M("settings_value.incomplete_step"))
	}
	*s = Step{*written.After, *written.Chance}
	return nil
}
