// Runs one job on the engine: the translation between the schema and the engine's interface.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "engine/api/engine.h"
#include "server/compute/allowance.h"
#include "server/compute/ready_robots.h"
#include "server/store/job_store.h"

namespace roadmap::server {

/// A failure's message may quote the problem, and every watcher holds it whole.
inline constexpr std::size_t kMaxMessageBytes = 32'000;

/// The shorter of the time asked for and the time allowed.
std::optional<double> SecondsFor(const v1::Options& given, const Allowance& allowance);
/// @pre The allowance has a positive number of threads.
Options EngineOptions(const v1::Options& given, const Allowance& allowance);
/// Any exception but an `Error` is an internal fault.
v1::Failure FailureOf(const std::exception& error);
/// @throws Error if the two are too large to be passed on.
Success SuccessOf(const v1::Answer& answer, std::string scene = "");

/// `emit` receives progress, thinned to a few events a second, and every curve. It may be empty,
/// and `tasks` and `robots` null. @throws Error
Success Execute(const v1::JobSpec& spec, const Allowance& allowance, std::stop_token stop,
                const std::function<void(v1::Event)>& emit, TaskExchange* tasks,
                ReadyRobots* robots = nullptr);

}  // namespace roadmap::server
