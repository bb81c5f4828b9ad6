// Loaded into a test's Redis, this stands for its disk. A sync takes as many milliseconds as the file `delay` says,
// and then the file `synced` says how much of the append-only file would outlast a power cut.
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

int fdatasync(int descriptor) {
  struct stat before;
  if (fstat(descriptor, &before) != 0) return -1;

  int milliseconds = 0;
  FILE *delay = fopen("delay", "r");
  if (delay) {
    if (fscanf(delay, "%d", &milliseconds) != 1) milliseconds = 0;
    fclose(delay);
  }
  usleep(milliseconds * 1000);

  FILE *synced = fopen("synced.new", "w");
  if (!synced) return -1;
  fprintf(synced, "%lld", (long long)before.st_size);
  fclose(synced);
  return rename("synced.new", "synced");
}
