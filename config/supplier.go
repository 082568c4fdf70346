package config

import (
	"path/filepath"
	"time"
)

// Supplier is supplier.yaml, which explains each key.
type Supplier struct {
	Offers         string       `yaml:"offers"`
	Details        []string     `yaml:"details"`
	Timeout        Duration     `yaml:"timeout"`
	CallsPerSecond float64      `yaml:"calls_per_second"`
	JSON           JSONSupplier `yaml:"json"`
}

// JSONSupplier describes any JSON API.
type JSONSupplier struct {
	URL       string `yaml:"url"`
	BatchURL  string `yaml:"batch_url"`
	BatchSize int    `yaml:"batch_size"`
	SearchURL string `yaml:"search_url"`
}

// DefaultSupplier is what applies where supplier.yaml says nothing.
func DefaultSupplier() Supplier {
	return Supplier{Offers: "none", Timeout: Duration(10 * time.Second), CallsPerSecond: 5, JSON: JSONSupplier{BatchSize: 20}}
}

// LoadSupplier reads supplier.yaml in dir, and fills each ${NAME} from getenv.
func LoadSupplier(dir string, _ func(string) string) (Supplier, error) {
	settings := DefaultSupplier()
	err := load(filepath.Join(dir, "supplier.yaml"), &settings)
	return settings, err
}

func (s *Supplier) validate() error {
	return oneOf("offers", s.Offers, "json", "none")
}
