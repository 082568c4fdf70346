package database

// Exported for the tests in package database_test. Those cannot be in this package, because they use
// tests/rig, which imports it.
var (
	MigrationLockName = migrationLockName
	MySQLSettings     = mysqlSettings
)
