#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/scene.h>
#include <dlfcn.h>

#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <mutex>
#include <span>

#include "client/robot_files/mesh.h"

namespace roadmap::client {
namespace {

constexpr std::size_t kMostColladaNumbers = 6'000'000;

/// A function of assimp, which stays loaded.
template <class Function>
Function* FromAssimp(const char* name, const Place& place) {
  static void* const kLibrary = dlopen(ROADMAP_ASSIMP, RTLD_LAZY | RTLD_LOCAL);
  void* function = kLibrary == nullptr ? nullptr : dlsym(kLibrary, name);
  if (function == nullptr)
    place.Refuse("reading DAE needs " ROADMAP_ASSIMP "; install it, or export the mesh as STL");
  return reinterpret_cast<Function*>(function);
}

template <class Real>
std::string ShortestDecimal(Real number) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

/// The shortest decimal that rounds to it is what the file said, if that had six digits at most.
double AsWritten(ai_real number) {
  const std::string text = ShortestDecimal(number);
  double wide = number;
  std::from_chars(text.data(), text.data() + text.size(), wide);
  return wide;
}

/// The first three rows of a 4 by 4 matrix.
using Placement = std::array<std::array<double, 4>, 3>;

void AddVertices(const aiScene& scene, const aiNode& node, const Placement& parent,
                 const Place& place, std::vector<std::string>& numbers) {
  Placement own{};
  for (unsigned i = 0; i < 3; ++i) {
    for (unsigned j = 0; j < 4; ++j) {
      for (unsigned k = 0; k < 4; ++k)
        own[i][j] += parent[i][k] * AsWritten(node.mTransformation[k][j]);
    }
  }
  for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
    const aiMesh& mesh = *scene.mMeshes[index];
    for (const aiVector3D& vertex : std::span(mesh.mVertices, mesh.mNumVertices)) {
      const std::array at = {AsWritten(vertex.x), AsWritten(vertex.y), AsWritten(vertex.z)};
      for (const std::array<double, 4>& row : own) {
        const double placed = row[0] * at[0] + row[1] * at[1] + row[2] * at[2] + row[3];
        if (!std::isfinite(placed)) place.Refuse("a vertex is not finite; export it again");
        numbers.push_back(ShortestDecimal(placed));
      }
    }
    if (numbers.size() > kMostColladaNumbers)
      place.Refuse("this mesh has over two million vertices; export its convex hull");
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
    AddVertices(scene, *child, own, place, numbers);
}

}  // namespace

std::vector<std::string> ReadCollada(const std::string& path) {
  // assimp keeps its last error in one place for all threads.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  const Place place{path};
  const std::string bytes = ReadBytes(path);
  const auto set =
      FromAssimp<decltype(aiSetImportPropertyInteger)>("aiSetImportPropertyInteger", place);
  const auto import = FromAssimp<decltype(aiImportFileFromMemoryWithProperties)>(
      "aiImportFileFromMemoryWithProperties", place);
  const std::shared_ptr<aiPropertyStore> settings(
      FromAssimp<decltype(aiCreatePropertyStore)>("aiCreatePropertyStore", place)(),
      FromAssimp<decltype(aiReleasePropertyStore)>("aiReleasePropertyStore", place));
  set(settings.get(), AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, 1);
  // Or else it would make up a mesh for a file that has none.
  set(settings.get(), AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
  if (bytes.find("<COLLADA") == std::string::npos)
    place.Refuse("this is no DAE file in UTF-8; export it again");
  const std::shared_ptr<const aiScene> scene(
      import(bytes.data(), bytes.size(), 0, "dae", settings.get()),
      FromAssimp<decltype(aiReleaseImport)>("aiReleaseImport", place));
  if (!scene || scene->mRootNode == nullptr) {
    const std::string cause = FromAssimp<decltype(aiGetErrorString)>("aiGetErrorString", place)();
    place.Refuse("this DAE file is damaged (" + cause + "); export it again");
  }
  std::vector<std::string> numbers;
  AddVertices(*scene, *scene->mRootNode, {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}, place,
              numbers);
  return numbers;
}

}  // namespace roadmap::client
