package views

// internalPages are a Shop's pages that no other module may rely on.
type internalPages struct{ *Shop }

// Internal returns further pages, which may change in any release. It is for this module's own use.
func (s *Shop) Internal() internalPages { return internalPages{s} } //nolint:revive // so that they are no promise
