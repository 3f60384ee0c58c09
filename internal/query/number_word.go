package query

import "math/bits"

var powersOfTen = [8]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7}

// numberInWord reads digits, with at most one point after the first, from the low bytes of a word.
// It has no loop whose end the processor must guess, which halves the time that a column takes.
func numberInWord(text uint64, length uint) (number float64, decimals int, fits bool) {
	if length-1 >= 8 {
		return 0, 0, false
	}
	// Each digit becomes its value, with the last in the highest byte and zeros in front.
	digits := (text ^ '0'*eachByte) << ((64 - 8*length) & 63)
	point := uint(bits.TrailingZeros64(zeroBytes(digits^('.'^'0')*eachByte))) &^ 7
	if point < 64 {
		before := uint64(1)<<point - 1
		digits = digits&before<<8 | digits&^(before<<8|0xFF)
		decimals = int(7 - point/8)
	}
	if (digits+0x76*eachByte|digits)&highBits != 0 || point == 64-8*length {
		return 0, 0, false
	}
	digits = (digits*10 + digits>>8) & 0x00FF00FF00FF00FF
	digits = (digits*100 + digits>>16) & 0x0000FFFF0000FFFF
	digits = (digits*10000 + digits>>32) & 0xFFFFFFFF
	return float64(int64(digits)) / powersOfTen[decimals&7], decimals, true
}
