// The C++ side of the protocol in ../lib/peer.js, for contiguous arrays of floats.
#pragma once
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

struct Job {
  std::string folder, work, dtype;
  std::vector<int> shape;
  size_t shift = 0, size = 1;

  template <typename T> void read(int input, T *into) const {
    std::ifstream file(folder + "/noise." + dtype, std::ios::binary);
    file.seekg(input * shift * sizeof(T));
    if (!file.read(reinterpret_cast<char *>(into), size * sizeof(T))) throw std::runtime_error("short input");
  }
};

struct Task {
  std::function<void()> run;
  const char *answer = nullptr;
  size_t size = 0, width = 0;

  Task() = default;
  template <typename T>
  Task(std::function<void()> run, const T *answer, size_t size)
      : run(run), answer(reinterpret_cast<const char *>(answer)), size(size), width(sizeof(T)) {}
};

inline void serve(const std::string &folder, const std::string &version, Task (*prepare)(const Job &)) {
  std::map<std::string, Task> tasks;
  std::cout.precision(12);
  std::cout << "{\"version\": \"" << version << ", compiler " << __VERSION__ << "\"}" << std::endl;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::string verb, form, unused;
    words >> verb >> form;
    if (verb == "open") {
      Job job{folder};
      words >> job.work >> job.dtype >> unused >> unused >> job.shift;
      for (int extent; words >> extent; job.size *= extent) job.shape.push_back(extent);
      tasks[form] = prepare(job);
      std::cout << "{}";
    } else if (verb == "time") {
      long calls;
      words >> calls;
      const auto &run = tasks.at(form).run;
      const auto start = std::chrono::steady_clock::now();
      for (long call = 0; call < calls; call++) run();
      const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
      std::cout << "{\"ms\": " << time.count() << "}";
    } else if (verb == "answer") {
      const Task &task = tasks.at(form);
      std::ofstream(folder + "/answer", std::ios::binary).write(task.answer, task.size * task.width);
      std::cout << "{\"dtype\": \"f" << 8 * task.width << "\"}";
    } else {
      tasks.clear();
      std::cout << "{}";
    }
    std::cout << std::endl;
  }
}
