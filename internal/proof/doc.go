// Package proof tests Satchel as a whole against kills, faulty servers and long use.
// docs/reliability.md says what each test shows.
package proof
