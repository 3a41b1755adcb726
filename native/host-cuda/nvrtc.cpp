// libnvrtc: compiles CUDA C with the host's compiler and no headers, into a shared library.
//
// An image is "cubin" or "ptx", the architecture, the compiler's major version, the library's size, a semicolon, and
// the library: as it is in a cubin, and in hexadecimal in PTX, which must be text.

#include <dlfcn.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "device.h"

namespace {

enum { SUCCESS, INVALID_INPUT = 3, INVALID_OPTION = 5, COMPILATION = 6, BUILTIN_OPERATION_FAILURE = 7 };

// Those of releases 12.0 and 13.0.
const std::vector<int> ARCHITECTURES = MAJOR_VERSION == 12 ? std::vector{50, 52, 53, 60, 61, 62, 70, 72, 75, 80, 86, 87, 89, 90}
                                                           : std::vector{75, 80, 86, 87, 88, 89, 90, 100, 103, 110, 120, 121};

struct Program {
    std::string source, log = {}, cubin = {}, ptx = {};
};

std::string contents(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

// One for each line that starts "KERNEL name(".
std::string entries(const std::string& source) {
    std::string text, line;
    for (std::istringstream lines(source); std::getline(lines, line);) {
        if (line.rfind("KERNEL ", 0) == 0) {
            std::string name = line.substr(7, line.find('(') - 7);
            text += "extern \"C\" const host_cuda::Entry " + name + "_entry = host_cuda::Trampoline<" + name + ">::entry(BLOCK);\n";
        }
    }
    return text;
}

// Empty if it does not compile. Every version and architecture gives the same, so it is kept for the others.
std::string build(Program* program) {
    const char* kept = std::getenv("HOST_CUDA_MODULES");
    std::filesystem::path modules = kept ? kept : std::filesystem::temp_directory_path();
    std::string module = modules / (std::to_string(std::hash<std::string>()(program->source)) + ".so");
    if (kept && std::filesystem::exists(module)) return contents(module);
    std::filesystem::create_directories(modules);
    std::string folder = modules / "host-cuda-XXXXXX";
    if (!mkdtemp(folder.data())) return "";
    std::ofstream(folder + "/module.cpp") << program->source << "\n" << entries(program->source);
    std::string command = "cd '" + folder + "' && LD_PRELOAD= '" COMPILER "' -std=c++17 -O1 -g -nostdinc -shared -fPIC " +
                          (std::getenv("HOST_CUDA_SANITIZE") ? "-fsanitize=address " : "") +
                          "-Wl,-Bsymbolic -fno-gnu-unique -include '" PRELUDE "' module.cpp -o module.so 2>log";
    bool compiled = std::system(command.c_str()) == 0;
    program->log = contents(folder + "/log");
    std::string library = compiled ? contents(folder + "/module.so") : "";
    if (compiled && kept) std::filesystem::rename(folder + "/module.so", module);
    std::filesystem::remove_all(folder);
    return library;
}

std::string hex(const std::string& bytes) {
    std::string digits;
    for (unsigned char byte : bytes) digits += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    return digits;
}

}  // namespace

extern "C" {

int nvrtcVersion(int* major, int* minor) {
    *major = MAJOR_VERSION, *minor = 0;
    return SUCCESS;
}

int nvrtcGetNumSupportedArchs(int* count) {
    *count = ARCHITECTURES.size();
    return SUCCESS;
}

int nvrtcGetSupportedArchs(int* architectures) {
    std::copy(ARCHITECTURES.begin(), ARCHITECTURES.end(), architectures);
    return SUCCESS;
}

int nvrtcCreateProgram(Program** program, const char* source, const char*, int headers, const char**, const char**) {
    REQUIRE(source && headers == 0, INVALID_INPUT);
    *program = new Program{source};
    return SUCCESS;
}

// Only a real architecture gives a cubin.
int nvrtcCompileProgram(Program* program, int count, const char** options) {
    int architecture = 0;
    REQUIRE(count == 1, INVALID_OPTION);
    bool real = std::sscanf(options[0], "--gpu-architecture=sm_%d", &architecture) == 1;
    REQUIRE(real || std::sscanf(options[0], "--gpu-architecture=compute_%d", &architecture) == 1, INVALID_OPTION);
    REQUIRE(std::count(ARCHITECTURES.begin(), ARCHITECTURES.end(), architecture), INVALID_OPTION);
    std::string builtins = "libnvrtc-builtins.so." + std::to_string(MAJOR_VERSION) + ".0";
    REQUIRE(dlopen(builtins.c_str(), RTLD_LAZY), BUILTIN_OPERATION_FAILURE);
    std::string library = build(program);
    std::string head = std::to_string(architecture) + " " + std::to_string(MAJOR_VERSION) + " " + std::to_string(library.size()) + ";";
    program->cubin = real ? "cubin " + head + library : "";
    program->ptx = "ptx " + head + hex(library);
    return library.empty() ? COMPILATION : SUCCESS;
}

int nvrtcGetPTXSize(Program* program, size_t* size) {
    *size = program->ptx.size() + 1;
    return SUCCESS;
}

int nvrtcGetPTX(Program* program, char* ptx) {
    std::strcpy(ptx, program->ptx.c_str());
    return SUCCESS;
}

int nvrtcGetProgramLogSize(Program* program, size_t* size) {
    *size = program->log.size() + 1;
    return SUCCESS;
}

int nvrtcGetProgramLog(Program* program, char* log) {
    std::strcpy(log, program->log.c_str());
    return SUCCESS;
}

int nvrtcGetCUBINSize(Program* program, size_t* size) {
    *size = program->cubin.size();
    return SUCCESS;
}

int nvrtcGetCUBIN(Program* program, char* image) {
    program->cubin.copy(image, program->cubin.size());
    return SUCCESS;
}

int nvrtcDestroyProgram(Program** program) {
    delete *program;
    *program = nullptr;
    return SUCCESS;
}
}
