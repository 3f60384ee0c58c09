// Command openapi prints the API's OpenAPI document, from which the front end's types are generated.
package main

import (
	"encoding/json"
	"log"
	"os"

	"satchel/internal/api"
)

func main() {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(api.OpenAPI()); err != nil {
		log.Fatal(err)
	}
}
