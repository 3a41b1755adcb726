// libnvrtc: compiles CUDA C with the host's compiler and no headers, into a shared library that passes for a cubin.

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "device.h"

namespace {

enum { SUCCESS, INVALID_INPUT = 3, INVALID_OPTION = 5, COMPILATION = 6 };

struct Program {
    std::string source, log, image;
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

}  // namespace

extern "C" {

int nvrtcVersion(int* major, int* minor) {
    *major = 12, *minor = 0;
    return SUCCESS;
}

int nvrtcCreateProgram(Program** program, const char* source, const char*, int headers, const char**, const char**) {
    REQUIRE(source && headers == 0, INVALID_INPUT);
    *program = new Program{source, "", ""};
    return SUCCESS;
}

// Only a real architecture gives a cubin.
int nvrtcCompileProgram(Program* program, int count, const char** options) {
    REQUIRE(count == 1 && std::strcmp(options[0], "--gpu-architecture=sm_80") == 0, INVALID_OPTION);
    std::string folder = std::filesystem::temp_directory_path() / "host-cuda-XXXXXX";
    REQUIRE(mkdtemp(folder.data()), COMPILATION);
    std::ofstream(folder + "/module.cpp") << program->source << "\n" << entries(program->source);
    std::string command = "cd '" + folder + "' && LD_PRELOAD= '" COMPILER "' -std=c++17 -O1 -g -nostdinc -shared -fPIC " +
                          (std::getenv("HOST_CUDA_SANITIZE") ? "-fsanitize=address " : "") +
                          "-Wl,-Bsymbolic -fno-gnu-unique -include '" PRELUDE "' module.cpp -o module.so 2>log";
    bool compiled = std::system(command.c_str()) == 0;
    program->log = contents(folder + "/log");
    std::string library = contents(folder + "/module.so");
    size_t size = library.size();
    program->image = std::string(reinterpret_cast<char*>(&size), sizeof size) + library;
    std::filesystem::remove_all(folder);
    return compiled ? SUCCESS : COMPILATION;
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
    *size = program->image.size();
    return SUCCESS;
}

int nvrtcGetCUBIN(Program* program, char* image) {
    program->image.copy(image, program->image.size());
    return SUCCESS;
}

int nvrtcDestroyProgram(Program** program) {
    delete *program;
    *program = nullptr;
    return SUCCESS;
}
}
