package admin

// internalPages are the pages that no other module may rely on.
type internalPages struct{ Page }

// Internal returns further pages, which may change in any release. It is for this module's own use.
func (p Page) Internal() internalPages { return internalPages{p} } //nolint:revive // so that they are no promise
