package middleware

import (
	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
)

// AdminsOnly refuses editors. It must come after Staff.Guard.
//
// Deprecated: use RequireRole.
func AdminsOnly(next echo.HandlerFunc) echo.HandlerFunc { return RequireRole(models.Admin)(next) }
