package config

// Settings is everything that a shop is configured with.
type Settings struct {
	Env      Env
	Site     Site
	Cache    Cache
	Supplier Supplier
}

// Load reads the three files in env's folder of settings.
func Load(env Env) (s Settings, err error) {
	s.Env = env
	if s.Site, err = LoadSite(env.ConfigDir); err != nil {
		return s, err
	}
	if s.Cache, err = LoadCache(env.ConfigDir); err != nil {
		return s, err
	}
	s.Supplier, err = LoadSupplier(env.ConfigDir, env.Get)
	return s, err
}
