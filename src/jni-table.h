/*
 * The part of the Java Native Interface that channel.c uses, so that it builds with no JDK.
 *
 * A JNIEnv and a JavaVM each lead to a table of functions, whose indices the JNI specification
 * fixes. The arrays stand for the slots in between. test-bridge-jni.R compares all this with a
 * real jni.h. It is right for 64-bit systems only: 32-bit Windows has another calling convention.
 */
#include <stdint.h>

typedef uint8_t jboolean;
typedef int32_t jint, jsize;
typedef struct Object *jobject, *jclass, *jstring, *jdoubleArray;
typedef struct Method *jmethodID;
typedef union {
  jobject l;
  double d;
} jvalue;

enum { JNI_OK = 0, JNI_VERSION_1_8 = 0x00010008 };

typedef const struct EnvTable *JNIEnv;
typedef const struct VmTable *JavaVM;

struct EnvTable {
  void *slots_0_to_5[6];
  jclass (*FindClass)(JNIEnv *, const char *);
  void *slots_7_to_16[10];
  void (*ExceptionClear)(JNIEnv *);
  void *slot_18;
  jint (*PushLocalFrame)(JNIEnv *, jint);
  jobject (*PopLocalFrame)(JNIEnv *, jobject);
  jobject (*NewGlobalRef)(JNIEnv *, jobject);
  void (*DeleteGlobalRef)(JNIEnv *, jobject);
  void (*DeleteLocalRef)(JNIEnv *, jobject);
  void *slots_24_to_30[7];
  jclass (*GetObjectClass)(JNIEnv *, jobject);
  void *slot_32;
  jmethodID (*GetMethodID)(JNIEnv *, jclass, const char *, const char *);
  void *slots_34_to_35[2];
  jobject (*CallObjectMethodA)(JNIEnv *, jobject, jmethodID, const jvalue *);
  void *slots_37_to_62[26];
  void (*CallVoidMethodA)(JNIEnv *, jobject, jmethodID, const jvalue *);
  void *slots_64_to_112[49];
  jmethodID (*GetStaticMethodID)(JNIEnv *, jclass, const char *, const char *);
  void *slots_114_to_115[2];
  jobject (*CallStaticObjectMethodA)(JNIEnv *, jclass, jmethodID, const jvalue *);
  void *slots_117_to_166[50];
  jstring (*NewStringUTF)(JNIEnv *, const char *);
  void *slots_168_to_181[14];
  jdoubleArray (*NewDoubleArray)(JNIEnv *, jsize);
  void *slots_183_to_205[23];
  void (*GetDoubleArrayRegion)(JNIEnv *, jdoubleArray, jsize, jsize, double *);
  void *slots_207_to_213[7];
  void (*SetDoubleArrayRegion)(JNIEnv *, jdoubleArray, jsize, jsize, const double *);
  void *slots_215_to_227[13];
  jboolean (*ExceptionCheck)(JNIEnv *);
};

struct VmTable {
  void *slots_0_to_5[6];
  jint (*GetEnv)(JavaVM *, void **, jint);
};

/* The type of JNI_GetCreatedJavaVMs(), whose address R finds in the running JVM. */
typedef jint (*VmLister)(JavaVM **, jsize, jsize *);
