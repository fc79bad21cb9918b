// Package project holds the tests of the project as a whole: its import
// directions, its manual, and its use from another module.
package project
