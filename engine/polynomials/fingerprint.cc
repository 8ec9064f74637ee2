#include "engine/polynomials/fingerprint.h"

namespace roadmap {

void AddTo(Digest& digest, const Integer& number) {
  digest.AddNumber(number.Sign() + 1);
  if (number.Sign() == 0) return;
  std::vector<ulong> words(fmpz_size(number.get()));
  fmpz_get_ui_array(words.data(), std::ssize(words),
                    Computed<Integer>(fmpz_abs, number.get()).get());
  AddTo(digest, words);
}

void AddTo(Digest& digest, const IntegerPolynomial& polynomial) {
  digest.AddNumber(polynomial.Degree() + 1);
  for (slong power = 0; power <= polynomial.Degree(); ++power)
    AddTo(digest, polynomial.Coefficient(power));
}

void AddTo(Digest& digest, const Polynomial& polynomial) {
  const Rational content = polynomial.Content();
  AddTo(digest, Integer::CopyOf(fmpq_numref(content.get())));
  AddTo(digest, Integer::CopyOf(fmpq_denref(content.get())));
  digest.AddNumber(polynomial.TermCount());
  for (const Term& term : polynomial.PrimitiveTerms(polynomial.variables())) {
    AddTo(digest, term.coefficient);
    AddTo(digest, term.exponents);
  }
}

}  // namespace roadmap
