package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// record is one row of the benchmark's list.
type record struct {
	ID       int     `json:"id"`
	Title    string  `json:"title"`
	Code     string  `json:"code"`
	Status   string  `json:"status"`
	Site     string  `json:"site"`
	Supplier string  `json:"supplier"`
	Quantity int     `json:"quantity"`
	Price    float64 `json:"price"`
	Active   bool    `json:"active"`
	Due      string  `json:"due"`
	Modified string  `json:"modified"`
	Note     string  `json:"note"`
}

var (
	statuses   = []string{"Open", "Blocked", "Shipped", "Closed", "Draft"}
	vocabulary = inventWords(20_000)
)

// inventWords makes distinct words of 3 to 10 random letters, which is as hard to compress as words get.
func inventWords(count int) []string {
	random := rand.New(rand.NewPCG(1, 0))
	seen := map[string]bool{}
	var words []string
	for len(words) < count {
		letters := make([]byte, 3+random.IntN(8))
		for i := range letters {
			letters[i] = byte('a' + random.IntN(26))
		}
		if word := string(letters); !seen[word] {
			seen[word], words = true, append(words, word)
		}
	}
	return words
}

func capitalise(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// makeRecord gives the same row for the same id every time.
func makeRecord(id int) record {
	random := rand.New(rand.NewPCG(2, uint64(id)))
	words := func(count int) string {
		chosen := make([]string, count)
		for i := range chosen {
			chosen[i] = vocabulary[random.IntN(len(vocabulary))]
		}
		return strings.Join(chosen, " ")
	}
	start := time.Date(2022, 1, 1, 0, 0, 0, 0, time.UTC)
	return record{
		ID:       id,
		Title:    capitalise(words(4)),
		Code:     fmt.Sprintf("P-%08X", uint32(id)*2654435761),
		Status:   statuses[random.IntN(len(statuses))],
		Site:     capitalise(vocabulary[random.IntN(800)]),
		Supplier: capitalise(vocabulary[1000+random.IntN(5000)]) + " Ltd",
		Quantity: random.IntN(5000),
		Price:    float64(random.IntN(1_000_000)) / 100,
		Active:   random.IntN(2) == 0,
		Due:      start.AddDate(0, 0, random.IntN(1826)).Format(time.DateOnly),
		Modified: start.Add(time.Duration(random.IntN(1826*86400)) * time.Second).Format(time.RFC3339),
		Note:     words(random.IntN(16)),
	}
}
