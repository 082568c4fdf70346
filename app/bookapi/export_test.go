package bookapi

// Constructors lets the contract tests check that they cover every provider.
var Constructors = constructors
