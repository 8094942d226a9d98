"""Each way to a case's pixels really reaches the driver: a fault planted there fails a core case."""

import pytest
from program import build_folder, need_device, read, results, run_on, skip_if_sanitised, texact, write

CENTRE = {'coord': [0.5, 0.5]}

VULKAN_FAULTS = [
    ('row-length', 'upload.margin.2d.rgba8'),
    ('row-length', 'upload.aligned_4.2d.r8'),
    ('image-offset', 'upload.rectangles.2d.rgba8'),
    ('buffer-offset', 'upload.buffer.2d.rgba8'),
    ('early-level', 'upload.smallest_first.2d.rgba8'),
    ('stale-texels', 'change.upload.2d.rgba8'),
    ('stale-set', 'change.sampler.2d.explicit'),
    ('blit-flipped', 'fill.blit.2d.rgba8'),
    ('no-resolve', 'fill.resolve.2d.rgba8'),
    ('no-resolve', 'mipgen.2d.after_resolve.rgba8'),
    ('one-group', 'fill.store.2d.rgba8'),
    ('view-layer', 'view.later_layer.2d.rgba8'),
    ('view-format', 'view.other_encoding.2d.rgba8'),
    ('other-texture', 'binding.other_textures.2d.explicit'),
    ('first-element', 'binding.slot_1.2d.explicit'),
    ('first-element', 'binding.uniform_index.2d.explicit'),
    ('sampler-of-image', 'binding.two_samplers.2d.explicit'),
    ('stale-sampler', 'binding.separate_sampler.2d.explicit'),
    ('loop-never-runs', 'shader.loop.2d.explicit'),
    ('branch-never-taken', 'shader.branch.2d.explicit'),
    ('inout-lost', 'shader.function.2d.explicit'),
    ('discard-lost', 'shader.discard.2d.explicit'),
    ('channel-mask-shifted', 'shader.rg_ba.2d.explicit'),
    ('constant-misfolded', 'shader.constant.2d.explicit'),
    ('factor-inexact', 'shader.computed.2d.explicit'),
    ('flat-output-lost', 'shader.varying.2d.explicit'),
    ('library-unspecialised', 'shader.separate_stages.flat.painted'),
    ('halves-swapped', 'mediump.sampler.2d.explicit'),
    ('flat-interpolated', 'shader.beside_flat.perspective.painted'),
]


@pytest.mark.parametrize('fault, case', VULKAN_FAULTS)
def test_a_fault_beneath_the_vulkan_adapter_fails_a_core_case(fault, case):
    skip_if_sanitised()
    need_device('vulkan:swiftshader')
    name = f'texact.{case}'
    assert name in texact('list').split()
    preload = {'LD_PRELOAD': str(build_folder() / 'drivers/tests/mocks/libfaulty_vulkan.so')}
    run_on('vulkan:swiftshader', name, env=preload)
    run_on('vulkan:swiftshader', name, env={**preload, 'VULKAN_FAULT': fault}, status=1)
    assert results()[name]['status'] == 'fail'


@pytest.mark.parametrize(
    'case, words',
    [
        ('shader.loop.2d.explicit', ['for (', '#define CONTROL_FLOW 2']),
        ('shader.discard.2d.explicit', ['discard;', '#define CONTROL_FLOW 4']),
        ('shader.rgb_a.2d.explicit', ['#define UNUSED 8', '#define UNUSED 7']),
        ('mediump.coordinates.2d.explicit', ['mediump', '#define SHAPE 5']),
    ],
)
def test_gl_is_given_the_shape(case, words, tmp_path):
    need_device('gl:softpipe')
    dump = {'MESA_SHADER_CAPTURE_PATH': str(tmp_path), 'MESA_SHADER_CACHE_DISABLE': 'true'}
    run_on('gl:softpipe', f'texact.{case}', env=dump)
    sources = ''.join(read(path) for path in tmp_path.glob('*.shader_test'))
    assert all(word in sources for word in words)


@pytest.mark.parametrize(
    'texture, keys, cause',
    [
        ({'row_alignment': 3}, {}, 'must be 1, 2, 4 or 8'),
        ({'fill': 'store', 'margin': 1}, {}, 'are for uploads'),
        ({'format': 'd16_unorm', 'fill': 'resolve'}, {}, 'cannot be filled by "resolve"'),
        ({'format': 'd16_unorm', 'image_format': 'integers'}, {}, 'cannot be a view'),
        ({}, {'stage': 'compute', 'control_flow': 'discard'}, 'need the fragment stage'),
        ({}, {'coordinates': 'constant', 'lookups': [CENTRE] * 9}, 'only 8'),
        ({}, {'slot': 10}, 'slot'),
    ],
)
def test_a_path_that_cannot_be_taken_is_refused_with_its_cause(texture, keys, cause):
    write(
        'case.json',
        {
            'format': 1,
            'texture': {'size': [4, 4], 'pattern': 'noise', **texture},
            'lookups': [CENTRE],
            **keys,
        },
    )
    assert cause in texact('sample', 'case.json', status=2)
