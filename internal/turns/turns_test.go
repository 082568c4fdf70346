package turns

import (
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/labstack/echo/v4"
)

func TestOneClientWaitsForItselfAlone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var begun, refused atomic.Int32
		release := make(chan struct{})
		e := echo.New()
		e.GET("/", func(echo.Context) error {
			begun.Add(1)
			<-release
			return nil
		}, PerClient(2))
		send := func(address string, requests int) {
			for range requests {
				go func() {
					request, reply := httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()
					request.RemoteAddr = address
					e.ServeHTTP(reply, request)
					if reply.Code == http.StatusTooManyRequests {
						refused.Add(1)
					}
				}()
			}
			synctest.Wait()
		}
		send("192.0.2.1:1", 2+maxWaiting+3)
		send("192.0.2.2:1", 1)
		if begun.Load() != 3 || refused.Load() != 3 {
			t.Errorf("%d have begun and %d are refused, want 3 of each", begun.Load(), refused.Load())
		}
		close(release)
		synctest.Wait()
		if begun.Load() != 3+maxWaiting {
			t.Errorf("%d were served in the end", begun.Load())
		}
	})
}
