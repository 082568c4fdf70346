package database

// For the tests in package database_test, which cannot be in this one because tests/rig imports it.
var (
	MigrationLock = migrationLock
	MySQLSettings = mysqlSettings
)
