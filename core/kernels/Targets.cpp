#include "core/kernels/Targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/Targets.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tessera::kernels::HWY_NAMESPACE {

const char* targetInUse() {
    return hwy::TargetName(HWY_TARGET);
}

} // namespace tessera::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::kernels {

HWY_EXPORT(targetInUse);

const char* targetInUse() {
    return HWY_DYNAMIC_DISPATCH(targetInUse)();
}

} // namespace tessera::kernels
#endif
