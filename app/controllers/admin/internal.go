package admin

// internalHandlers are a Controller's handlers that no other module may rely on.
type internalHandlers struct{ *Controller }

// Internal returns further handlers, which may change in any release. It is for this module's own use.
func (a *Controller) Internal() internalHandlers { return internalHandlers{a} } //nolint:revive // so that they are no promise

// internalSettings is internalHandlers for Settings.
type internalSettings struct{ *Settings }

// Internal returns further handlers, which may change in any release. It is for this module's own use.
func (s *Settings) Internal() internalSettings { return internalSettings{s} } //nolint:revive // so that they are no promise
