// The tables of the job store, and the migrations that lead to them.
#pragma once

#include <span>
#include <string_view>

#include "server/store/database.h"

namespace roadmap::server {

struct Migration {
  std::string_view script;
  void (*move_data)(Database&) = nullptr;  ///< Runs after the script, for what SQL cannot do.
};

/// Migration k takes a store from version k to k + 1. A released one is never changed.
std::span<const Migration> Migrations();

/// Takes the store for this process alone, checks it, and returns its version, which is 0 for an
/// empty one. It writes nothing. @throws Refusal if it is damaged, in use, or of a later version.
std::int64_t CheckStore(Database& database, std::span<const Migration> migrations = Migrations());
/// Brings a checked store to the last version, or leaves it as it was.
void MigrateStore(Database& database, std::span<const Migration> migrations = Migrations());

}  // namespace roadmap::server
