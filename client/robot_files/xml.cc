#include "client/robot_files/xml.h"

#include <tinyxml2.h>

#include <algorithm>

#include "engine/problem/encoding.h"

namespace roadmap::client {

struct Xml::Document {
  std::string path;
  tinyxml2::XMLDocument tree;
};

namespace {

std::string XacroRemedy(const std::string& path) {
  return "; expand it first, as in: xacro " + path + " > expanded.xml";
}

/// tinyxml2 expands no entity, so whatever one stands for would be lost.
void RefuseEntities(const tinyxml2::XMLDocument& tree, const std::string& path) {
  for (const tinyxml2::XMLNode* node = tree.FirstChild(); node != nullptr;
       node = node->NextSibling()) {
    const std::string_view text = node->Value();
    if (node->ToUnknown() != nullptr && text.find("!ENTITY") != std::string_view::npos) {
      Place{path, node->GetLineNum()}.Refuse(
          "XML entities are not expanded; write them out, as xmllint --noent --dropdtd does");
    }
  }
}

}  // namespace

Xml Xml::ReadRobot(const std::string& path) {
  const std::string text = DecodeText(ReadBytes(path));
  const auto document = std::make_shared<Document>();
  document->path = path;
  tinyxml2::XMLDocument& tree = document->tree;
  if (text.find('\0') != std::string::npos)
    Place{path}.Refuse("this is no text; check that it is the right file");
  if (tree.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
    Place{path, tree.ErrorLineNum()}.Refuse(std::string("this is no XML (") + tree.ErrorName() +
                                            "); mend it, or check that it is the right file");
  }
  RefuseEntities(tree, path);
  Xml root(document, tree.RootElement());
  if (root.tag() != "robot")
    root.Refuse("expected <robot>, and found <" + root.tag() + ">; give a URDF or an SRDF");
  if (const Xml next(document, root.element_->NextSiblingElement()); next)
    next.Refuse("<" + next.tag() + "> stands after </robot>; move it inside");
  root.RefuseMacros();
  return root;
}

void Xml::RefuseMacros() const {
  for (const Xml& child : Children()) {
    const std::string name = child.tag();
    if (name.starts_with("xacro:") || name == "include" || name == "xi:include")
      child.Refuse("<" + name + "> is a macro of xacro" + XacroRemedy(document_->path));
    // A simulator's plugins have tags of their own.
    if (name != "gazebo") child.RefuseMacros();
  }
}

std::string Xml::tag() const { return element_ == nullptr ? "" : element_->Name(); }

std::vector<Xml> Xml::Children(const char* tag) const {
  std::vector<Xml> children;
  if (element_ == nullptr) return children;
  for (const tinyxml2::XMLElement* child = element_->FirstChildElement(tag); child != nullptr;
       child = child->NextSiblingElement(tag)) {
    children.push_back({document_, child});
  }
  return children;
}

Xml Xml::Child(const char* tag) const {
  const std::vector<Xml> children = Children(tag);
  if (children.size() > 1)
    children[1].Refuse("<" + this->tag() + "> has a second <" + tag + ">; keep one");
  return children.empty() ? Xml(document_, nullptr) : children[0];
}

Xml Xml::RequiredChild(const char* tag) const {
  Xml child = Child(tag);
  if (!child) Refuse("<" + this->tag() + "> lacks <" + tag + ">; add it");
  return child;
}

bool Xml::Has(const char* attribute) const {
  return element_ != nullptr && element_->Attribute(attribute) != nullptr;
}

std::string Xml::Text(const char* attribute, const char* fallback) const {
  if (!Has(attribute)) {
    if (fallback == nullptr)
      Refuse("<" + tag() + "> lacks the attribute " + attribute + "; add it");
    return fallback;
  }
  std::string text = element_->Attribute(attribute);
  if (text.find("${") != std::string::npos || text.find("$(") != std::string::npos)
    Refuse(Quoted(text) + " is an expression of xacro" + XacroRemedy(document_->path));
  return text;
}

std::string Xml::Number(const char* attribute, const char* fallback) const {
  return place().Number(Text(attribute, fallback), attribute);
}

std::vector<std::string> Xml::Numbers(const char* attribute, std::size_t count) const {
  return place().Numbers(Text(attribute), count, attribute);
}

void Xml::AllowOnly(const std::string& attributes) const {
  if (element_ == nullptr) return;
  const std::vector<std::string> known = Words(attributes);
  for (const tinyxml2::XMLAttribute* attribute = element_->FirstAttribute(); attribute != nullptr;
       attribute = attribute->Next()) {
    const std::string name = attribute->Name();
    // A name with a prefix belongs to some other program.
    if (std::ranges::count(known, name) == 0 && name.find(':') == std::string::npos)
      Refuse("<" + tag() + "> has no attribute " + Quoted(name) + "; use " + Listed(known));
  }
}

Place Xml::place() const {
  return {document_->path, element_ == nullptr ? 0 : element_->GetLineNum()};
}

}  // namespace roadmap::client
