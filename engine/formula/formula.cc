#include "engine/formula/formula.h"

namespace roadmap {

bool Holds(Relation relation, int sign) {
  switch (relation) {
    case Relation::kEqual:
      return sign == 0;
    case Relation::kNotEqual:
      return sign != 0;
    case Relation::kLess:
      return sign < 0;
    case Relation::kLessOrEqual:
      return sign <= 0;
    case Relation::kGreater:
      return sign > 0;
    case Relation::kGreaterOrEqual:
      return sign >= 0;
  }
  return false;
}

}  // namespace roadmap
