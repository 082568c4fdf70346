package settings

import (
	"context"
	"errors"
	"maps"

	"shelftalker/app/models"
)

// Edit is what a form sends. Its maps and lists have the keys of fields.
type Edit struct {
	Part    string            // the Field.Part that the form is about, whose faults it must mend
	Typed   map[string]string // an empty Secret is left as it is
	Shown   map[string]string // what the form began with. A field that still has it is left, even if a colleague has changed it since
	Carried map[string]string // Draft.Carried, sent back
	Logo    []byte            // an uploaded file
	Remove  []string          // secrets, or the logo, to do without
	Reset   []string          // to be given back to the files
}

// Draft is the outcome of an Edit.
type Draft struct {
	*InForce                    // the settings that the edit gives
	Errors   models.FieldErrors // by key; "" is the form as a whole
	// Carried holds the secrets that were typed, encrypted, and the logo. A form that is shown again sends it back, so
	// that they need be neither shown nor entered again.
	Carried map[string]string
}

// errRefused rolls back the saving of a Draft that has errors.
var errRefused = errors.New("the settings were refused")

// Try returns what an edit would give, and saves nothing.
func (m *Manager) Try(ctx context.Context, edit Edit) (*Draft, error) {
	saved, err := m.store.Settings(ctx)
	if err != nil {
		return nil, err
	}
	d := m.prepare(ctx, &edit)
	return d, m.complete(d, edit, saved)
}

// Save stores an edit and applies it to this server, unless the Draft has errors.
func (m *Manager) Save(ctx context.Context, edit Edit) (*Draft, error) {
	return m.SaveBy(ctx, edit, m.store.UpdateSettings)
}

// SaveBy is Save, with update in place of models.Store.UpdateSettings.
func (m *Manager) SaveBy(ctx context.Context, edit Edit, update func(context.Context, func(saved map[string]string) error) error) (*Draft, error) {
	d := m.prepare(ctx, &edit)
	err := update(ctx, func(saved map[string]string) error {
		if err := m.complete(d, edit, saved); err != nil {
			return err
		} else if len(d.Errors) > 0 {
			return errRefused
		}
		return nil
	})
	if errors.Is(err, errRefused) {
		return d, nil
	} else if err == nil {
		_ = m.Refresh(ctx) // the edit is saved, and Poll tries again
	}
	return d, err
}

// prepare does the work that needs no lock. It tidies edit.Typed, and puts the logo in it.
func (m *Manager) prepare(ctx context.Context, edit *Edit) *Draft {
	d := &Draft{Errors: models.FieldErrors{}, Carried: map[string]string{}}
	typed := map[string]string{}
	for _, field := range fields {
		text, sent := edit.Typed[field.Key]
		text = field.normalised(text)
		if sent && field.Kind != Logo {
			typed[field.Key] = text
		}
	}
	if edit.Logo == nil {
		_, edit.Logo = decodeLogo(edit.Carried[KeyLogo])
	}
	if edit.Logo != nil {
		if logo, err := prepareLogo(ctx, edit.Logo); err != nil {
			d.Errors[KeyLogo] = err
		} else {
			typed[KeyLogo], d.Carried[KeyLogo] = logo, logo
		}
	}
	edit.Typed = typed
	return d
}

// complete applies an edit to saved, and fills in d.
func (m *Manager) complete(d *Draft, edit Edit, saved map[string]string) error {
	files := m.InForce().files
	before := Resolve(files, maps.Clone(saved))
	for _, key := range edit.Reset {
		delete(saved, key)
	}
	// Apply the edit in three stages. The choice of sources and mail server comes first, because it decides which other fields are
	// in use. Secrets come last, because each is stored with the addresses to which it may be sent.
	for _, stage := range []func(Field) bool{
		func(f Field) bool { return f.Key == KeyOffers || f.Key == KeyDetails || f.Key == KeyMailHost },
		func(f Field) bool { return f.Kind != Secret },
		func(f Field) bool { return f.Kind == Secret },
	} {
		now := Resolve(files, maps.Clone(saved))
		for _, field := range fields {
			if !stage(field) || !now.uses(field) && field.Key != KeyMailHost {
				continue
			}
			var err error
			if field.Kind == Secret {
				err = m.changeSecret(d, edit, field, before, now, saved)
			} else {
				err = m.change(d, edit, field, before, saved)
			}
			if err != nil {
				return err
			}
		}
	}
	d.InForce = Resolve(files, saved)
	for _, problem := range d.Problems() {
		if key := problem.Field.Key; d.Errors[key] == nil && (problem.Field.Part() == edit.Part || before.Faults[key] == nil) {
			d.Errors[key] = problem.Cause
		}
	}
	d.refusePrivateHosts(edit.Part)
	if len(d.Errors) == 0 {
		if err := m.check(d.Settings); err != nil {
			d.Errors[""] = err
		}
	}
	return nil
}
