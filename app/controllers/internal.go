package controllers

// internalHandlers are a Storefront's handlers that no other module may rely on.
type internalHandlers struct{ *Storefront }

// Internal returns further handlers, which may change in any release. It is for this module's own use.
func (s *Storefront) Internal() internalHandlers { return internalHandlers{s} } //nolint:revive // so that they are no promise

// internalReservations is internalHandlers for Reservations.
type internalReservations struct{ *Reservations }

// Internal returns further handlers, which may change in any release. It is for this module's own use.
func (r *Reservations) Internal() internalReservations { return internalReservations{r} } //nolint:revive // so that they are no promise
