#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/type_resolver_util.h>

#include "client/client.h"

namespace roadmap::client {

namespace protobuf = google::protobuf;

std::string ToJson(const protobuf::Message& message) {
  // MessageToJsonString prints maps in an order that changes from run to run.
  std::string binary;
  {
    protobuf::io::StringOutputStream stream(&binary);
    protobuf::io::CodedOutputStream coded(&stream);
    coded.SetSerializationDeterministic(true);
    message.SerializeToCodedStream(&coded);
  }
  const std::string prefix = "type.googleapis.com";
  const std::unique_ptr<protobuf::util::TypeResolver> resolver(
      protobuf::util::NewTypeResolverForDescriptorPool(prefix,
                                                       protobuf::DescriptorPool::generated_pool()));
  protobuf::util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  std::string json;
  const auto status = protobuf::util::BinaryToJsonString(
      resolver.get(), prefix + "/" + message.GetTypeName(), binary, &json, options);
  if (!status.ok()) throw std::runtime_error("cannot write JSON: " + status.ToString());
  const auto* solutions = dynamic_cast<const v1::SolveResult*>(&message);
  if (solutions != nullptr && solutions->real_only()) {
    // An optional field would do this, but would also hide a 0 in the answers that stores hold.
    const std::string count = "\"complex\":0,";
    if (const std::size_t at = json.find(count); at != std::string::npos)
      json.erase(at, count.size());
  }
  return json;
}

std::string ToJson(const v1::Answer& answer) {
  const protobuf::FieldDescriptor* result =
      v1::Answer::descriptor()->FindFieldByNumber(answer.result_case());
  return result == nullptr ? "{}" : ToJson(v1::Answer::GetReflection()->GetMessage(answer, result));
}

}  // namespace roadmap::client
