#include <fmt/format.h>
#include <hdf5.h>

#include "harness/io/hdf5_file.hpp"
#include "solvers/state/errors.hpp"

// How a Group reads attributes.
namespace mhdbench::hdf5 {
namespace {

/// Far above any attribute that we read, far below the memory.
constexpr double most_attribute_bytes = 1 << 24;

std::size_t attribute_length(const Handle& attribute, std::size_t item_bytes,
                             const std::string& place) {
  const Handle space(H5Aget_space(attribute.id()));
  const hssize_t count = H5Sget_simple_extent_npoints(space.id());
  if (count < 0 || static_cast<double>(count) * item_bytes > most_attribute_bytes) {
    throw InputError(place + " has an absurd size");
  }
  return count;
}

template <class Value>
Value only_value(std::vector<Value> values, const std::string& file, const std::string& name) {
  if (values.size() == 1) return std::move(values.front());
  throw InputError(fmt::format("{}: {} has {} values, not one", file, name, values.size()));
}

}  // namespace

template <class Number>
std::vector<Number> Group::get(const std::string& name, Id type) const {
  const Handle attribute(found(H5Aopen(handle_.id(), name.c_str(), H5P_DEFAULT), name));
  std::vector<Number> values(attribute_length(attribute, sizeof(Number), file_ + ": " + name));
  if (!values.empty()) found(H5Aread(attribute.id(), type, values.data()), name);
  return values;
}

std::vector<std::string> Group::texts(const std::string& name) const {
  const Handle attribute(found(H5Aopen(handle_.id(), name.c_str(), H5P_DEFAULT), name));
  const Handle type(found(H5Aget_type(attribute.id()), name));
  if (H5Tget_class(type.id()) != H5T_STRING) {
    throw InputError(fmt::format("{}: {} is not text", file_, name));
  }
  const std::size_t width = H5Tget_size(type.id());
  const std::size_t count = attribute_length(attribute, width, file_ + ": " + name);
  std::vector<std::string> values;
  if (count == 0) return values;
  if (H5Tis_variable_str(type.id()) > 0) {
    std::vector<char*> pointers(count);
    found(H5Aread(attribute.id(), type.id(), static_cast<void*>(pointers.data())), name);
    for (char* pointer : pointers) {
      values.emplace_back(pointer != nullptr ? pointer : "");
      H5free_memory(pointer);
    }
    return values;
  }
  std::string bytes(count * width, '\0');
  found(H5Aread(attribute.id(), type.id(), bytes.data()), name);
  for (std::size_t i = 0; i < count; ++i) {
    const std::string padded = bytes.substr(i * width, width);
    values.push_back(padded.substr(0, padded.find('\0')));
  }
  return values;
}

std::vector<double> Group::numbers(const std::string& name) const {
  return get<double>(name, H5T_NATIVE_DOUBLE);
}

std::vector<Index> Group::integers(const std::string& name) const {
  return get<Index>(name, H5T_NATIVE_INT64);
}

std::string Group::text(const std::string& name) const {
  return only_value(texts(name), file_, name);
}

double Group::number(const std::string& name) const {
  return only_value(numbers(name), file_, name);
}

Index Group::integer(const std::string& name) const {
  return only_value(integers(name), file_, name);
}

}  // namespace mhdbench::hdf5
